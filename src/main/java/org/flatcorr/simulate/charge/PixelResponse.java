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
import org.flatcorr.simulate.settings.FactorMap;
import org.flatcorr.simulate.settings.SimulationOptions;

/**
 * What each pixel of a simulated detector collects: the light, the flat pattern, the dead and the hot pixels, and the
 * full wells. It covers the light-sensitive pixels and a hidden margin round them, which gives those at the edge their
 * neighbours.
 */
public final class PixelResponse {
    /** Hot pixels have currents down to this fraction of the highest. */
    private static final double HOT_RANGE = 0.1;

    private final Deviates random;
    private final Region field;
    private final FactorMap lighting;
    private final double pattern;
    private final double fullWell;
    private final double wellSpread;
    private final List<Defect> defects = new ArrayList<>();

    /** For the light-sensitive pixels {@code active}, inside {@code field}, under the illumination {@code lighting}. */
    public PixelResponse(OptionValues values, Deviates random, Region active, Region field, FactorMap lighting) {
        this.random = random;
        this.field = field;
        this.lighting = lighting;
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
     * @param step the step's length in frame times
     */
    public float[][] rates(Flux flux, double step) {
        float[] plain = constant(flux.total() * step);
        float[][] rates = new float[field.height()][];
        boolean isEven = flux.light() == 0 || (pattern == 0 && !lighting.varies());
        Arrays.setAll(rates, y -> isEven ? plain : lit(y, flux.light() * step, flux.dark() * step));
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
        Arrays.setAll(wells, y -> wellSpread == 0 ? plain : scatteredWells(y));
        return Optional.of(wells);
    }

    private float[] constant(double value) {
        float[] row = new float[field.width()];
        Arrays.fill(row, (float) value);
        return row;
    }

    private float[] lit(int y, double light, double dark) {
        float[] row = gaussians(Deviates.Purpose.FLAT_PATTERN, y);
        float[] factors = lighting.fieldRow(y);
        for (int x = 0; x < row.length; x++) {
            row[x] = (float) (light * factors[x] * Math.max(0, 1 + pattern * row[x]) + dark);
        }
        return row;
    }

    private float[] scatteredWells(int y) {
        float[] row = gaussians(Deviates.Purpose.FULL_WELL, y);
        for (int x = 0; x < row.length; x++) {
            row[x] = (float) (fullWell * Math.max(0, 1 + wellSpread * row[x]));
        }
        return row;
    }

    private float[] gaussians(Deviates.Purpose purpose, int y) {
        float[] row = new float[Deviates.padded(field.width())];
        random.branch(purpose).branch(y).gaussians(row);
        return Arrays.copyOf(row, field.width());
    }
}
