package org.flatcorr.analysis.noise;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import net.imglib2.img.array.ArrayImgs;
import org.flatcorr.base.Progress;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Stated;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.section.noise.PixelNoise;
import org.flatcorr.simulate.Simulation;
import org.flatcorr.simulate.settings.SimulationOptions;
import org.flatcorr.stats.Estimate;

/** Darks for a test, and their noise. */
record DarkTrial(List<Ramp> darks, Result result) {
    static final double GAIN = 2.06;

    /** A value in DN. Frames count from 0. */
    @FunctionalInterface
    interface DarkValue {
        double at(int x, int y, int frame);
    }

    static List<Ramp> simulated(OptionValues settings) {
        return Simulation.of(settings.with(SimulationOptions.FLATS, 0))
                .exposures(Progress.SILENT)
                .darks();
    }

    static DarkTrial of(String settings) {
        return of(simulated(SimulationOptions.parse(settings)), OptionValues.NONE.with(NoiseOptions.GAIN, GAIN));
    }

    static DarkTrial of(List<Ramp> darks, OptionValues values) {
        NoiseAnalysis.DarkInput input =
                new NoiseAnalysis.DarkInput(darks, PixelMask.NONE, List.of(), Optional.empty(), Optional.empty());
        return new DarkTrial(darks, NoiseAnalysis.run(input, values, Progress.SILENT, warning -> {}));
    }

    /** A ramp of floats, filled in the order x, y, frame. */
    static Ramp ramp(String name, Geometry geometry, int frames, DarkValue value) {
        int width = geometry.width();
        int height = geometry.height();
        float[] pixels = new float[width * height * frames];
        for (int i = 0; i < pixels.length; i++) {
            pixels[i] = (float) value.at(i % width, i / width % height, i / width / height);
        }
        return new Ramp(
                name,
                "test",
                geometry,
                ReadPattern.even(frames),
                OptionalDouble.empty(),
                Polarity.ASCENDING,
                Stated.NOTHING,
                ArrayImgs.floats(pixels, width, height, frames));
    }

    /** Within 3% or three errors, and with an error under {@code precision} of the truth. */
    void expect(Quantity quantity, double truth, double precision) {
        Estimate found = result.estimate(quantity);
        assertEquals(truth, found.value(), Math.max(0.03 * truth, 3 * found.total()), quantity.key());
        assertTrue(found.total() < precision * truth, quantity.key() + " = " + found);
    }

    float[] image(String key) {
        return result.section(PixelNoise.KIND).orElseThrow().image(key).values();
    }

    boolean warns(String words) {
        return result.warnings().stream().anyMatch(warning -> warning.contains(words));
    }
}
