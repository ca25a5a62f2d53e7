package org.flatcorr.simulate.settings;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.base.InputException;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;

/**
 * The flats that are taken at one brightness of the lamp.
 *
 * @param light as a fraction of the light in {@link SimulationOptions#CHARGE_PER_FRAME}
 * @param frames the stored frames of each flat
 */
public record LampLevel(double light, int flats, int frames) {
    /** The levels in the order given. Without {@link SimulationOptions#LEVELS} there is one, of the full light. */
    static List<LampLevel> all(OptionValues values, int defaultFrames) {
        List<Double> lights = lights(values);
        List<Integer> flats =
                perLevel(values, SimulationOptions.LEVEL_FLATS, values.get(SimulationOptions.FLATS), lights.size());
        List<Integer> frames = perLevel(values, SimulationOptions.LEVEL_FRAMES, defaultFrames, lights.size());
        int total = flats.stream().mapToInt(Integer::intValue).sum();
        if (total > SimulationOptions.MAX_EXPOSURES) {
            throw new InputException("The levels have " + total + " flats together. Ask for at most "
                    + SimulationOptions.MAX_EXPOSURES + ".");
        }
        return IntStream.range(0, lights.size())
                .mapToObj(i -> new LampLevel(lights.get(i), flats.get(i), frames.get(i)))
                .toList();
    }

    /** The light of the brightest level. */
    static double brightest(OptionValues values) {
        return Collections.max(lights(values));
    }

    private static List<Double> lights(OptionValues values) {
        if (values.has(ResetGrid.GRID)) {
            return Collections.nCopies(ResetGrid.levels(values).size(), 0.0);
        }
        return values.find(SimulationOptions.LEVELS).orElse(List.of(1.0));
    }

    private static List<Integer> perLevel(OptionValues values, Option<List<Integer>> option, int fallback, int levels) {
        List<Integer> numbers = values.find(option).orElse(Collections.nCopies(levels, fallback));
        if (numbers.size() != levels) {
            throw new InputException("Option " + option.name() + " lists " + numbers.size() + ", but option "
                    + (values.has(ResetGrid.GRID) ? ResetGrid.SIGNAL : SimulationOptions.LEVELS).name() + " " + levels
                    + ". Give one number for each level.");
        }
        return numbers;
    }
}
