package org.flatcorr.simulate.charge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.flatcorr.model.Detector;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Region;
import org.flatcorr.simulate.random.Deviates;
import org.flatcorr.simulate.settings.SimulationOptions;

/**
 * What each pixel of a simulated detector collects: the flat pattern, the dead and the hot pixels, and the full wells.
 * It covers the light-sensitive pixels and a hidden margin round them, which gives those at the edge their neighbours.
 */
public final class PixelResponse {
    /** Hot pixels have currents down to this fraction of the highest. */
    private static final double HOT_RANGE = 0.1;

    private final Deviates random;
    private final Region field;
    private final double pattern;
    private final double fullWell;
    private final double wellSpread;
    private final List<Defect> defects = new ArrayList<>();

    PixelResponse(OptionValues values, Deviates random, Region active, int margin) {
        this.random = random;
        field = new Region(
                active.x() - margin, active.y() - margin, active.width() + 2 * margin, active.height() + 2 * margin);
        pattern = values.get(SimulationOptions.FLAT_PATTERN) * Detector.PERCENT;
        fullWell = values.find(SimulationOptions.FULL_WELL).orElse(Double.POSITIVE_INFINITY);
        wellSpread = values.get(SimulationOptions.FULL_WELL_SPREAD) * Detector.PERCENT;
        double dead = values.get(SimulationOptions.DEAD_PIXELS);
        double either = dead + values.get(SimulationOptions.HOT_PIXELS);
        double hottest = values.get(SimulationOptions.HOT_CURRENT) * values.get(SimulationOptions.FRAME_TIME);
        Deviates draws = random.branch(Deviates.Purpose.DEFECTS);
        for (long i = 0, pixel = -1; ; i += 3) {
            pixel += draws.gap(i, either);
            if (pixel >= active.area()) {
                break;
            }
            defects.add(new Defect(
                    active.x() + (int) (pixel % active.width()),
                    active.y() + (int) (pixel / active.width()),
                    draws.uniform(i + 1) * either < dead ? 0 : draws.logUniform(i + 2, HOT_RANGE * hottest, hottest)));
        }
    }

    /** The pixels that collect charge, in the array's coordinates. */
    public Region field() {
        return field;
    }

    public List<Defect> defects() {
        return Collections.unmodifiableList(defects);
    }

    /**
     * The mean charge of each pixel of the field in one step, before the BFE. Equal rows share their array.
     *
     * @param light the mean photo-charge per frame time
     * @param dark the ordinary dark charge per frame time
     * @param step the step's length in frame times
     */
    public float[][] rates(double light, double dark, double step) {
        float[] plain = constant((light + dark) * step);
        float[][] rates = new float[field.height()][];
        for (int y = 0; y < rates.length; y++) {
            rates[y] = light * pattern == 0
                    ? plain
                    : scattered(Deviates.Purpose.FLAT_PATTERN, y, light * step, pattern, dark * step);
        }
        for (Defect defect : defects) {
            int x = defect.x() - field.x();
            int y = defect.y() - field.y();
            if (rates[y] == plain) {
                rates[y] = plain.clone();
            }
            rates[y][x] = defect.isDead() ? 0 : rates[y][x] + (float) (defect.current() * step);
        }
        return rates;
    }

    /** The charge at which each pixel of the field is full; empty if none ever is. */
    public Optional<float[][]> fullWells() {
        if (Double.isInfinite(fullWell)) {
            return Optional.empty();
        }
        float[] plain = constant(fullWell);
        float[][] wells = new float[field.height()][];
        Arrays.setAll(
                wells,
                y -> wellSpread == 0 ? plain : scattered(Deviates.Purpose.FULL_WELL, y, fullWell, wellSpread, 0));
        return Optional.of(wells);
    }

    private float[] constant(double value) {
        float[] row = new float[field.width()];
        Arrays.fill(row, (float) value);
        return row;
    }

    private float[] scattered(Deviates.Purpose purpose, int y, double mean, double spread, double offset) {
        float[] row = new float[Deviates.padded(field.width())];
        random.branch(purpose).branch(y).gaussians(row);
        for (int x = 0; x < row.length; x++) {
            row[x] = (float) (mean * Math.max(0, 1 + spread * row[x]) + offset);
        }
        return row;
    }
}
