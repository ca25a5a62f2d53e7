package org.flatcorr.simulate.charge;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.flatcorr.base.Rows;
import org.flatcorr.model.Detector;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Region;
import org.flatcorr.simulate.random.Deviates;
import org.flatcorr.simulate.settings.FactorMap;
import org.flatcorr.simulate.settings.LabOptions;
import org.flatcorr.simulate.settings.SimulationOptions;

/**
 * What each pixel of a simulated detector collects: the light, the flat pattern, the dead and the hot pixels, the
 * full wells and the trap densities. It covers the light-sensitive pixels and a hidden margin round them, which gives
 * those at the edge their neighbours.
 */
public final class PixelResponse {
    /** Hot pixels have currents down to this fraction of the highest. */
    private static final double HOT_RANGE = 0.1;

    private final Deviates random;
    private final Region field;
    private final FactorMap lighting;
    private final double pattern;
    private final double patternChange;
    private final double darkScatter;
    private final double fullWell;
    private final double wellSpread;
    private final List<Defect> defects = new ArrayList<>();

    /** For the light-sensitive pixels {@code active}, inside {@code field}, under the illumination {@code lighting}. */
    public PixelResponse(OptionValues values, Deviates random, Region active, Region field, FactorMap lighting) {
        this.random = random;
        this.field = field;
        this.lighting = lighting;
        pattern = values.get(SimulationOptions.FLAT_PATTERN) * Detector.PERCENT;
        patternChange = values.find(LabOptions.PATTERN_CHANGE).orElse(0.0) * Detector.PERCENT;
        darkScatter = values.find(LabOptions.DARK_CURRENT_SCATTER).orElse(0.0) * Detector.PERCENT;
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

    /** The mean charge of each pixel of the field, in steps of {@code step} frame times. */
    public PixelRates rates(ExposureLight light, double step) {
        float[][] drifting = light.drift() == 0
                ? new float[0][]
                : rates(new Flux(light.flux().light(), 0), light.pattern(), step, false);
        return new PixelRates(light, step, rates(light.flux(), light.pattern(), step, true), drifting);
    }

    /** Each pixel's response to the {@code light}, relative to an ordinary one's, times {@code factor}. */
    public float[][] response(ExposureLight light, double factor) {
        return rates(new Flux(1, 0), light.pattern(), factor, false);
    }

    /** Equal rows share their array. */
    private float[][] rates(Flux flux, int extraPattern, double step, boolean withHotCurrents) {
        float[] plain = constant(flux.total() * step);
        float[][] rates = new float[field.height()][];
        boolean isEven = flux.light() == 0 || (pattern == 0 && !lighting.varies() && !isChanged(extraPattern));
        Arrays.setAll(rates, y -> isEven ? plain : lit(y, extraPattern, flux.light() * step, flux.dark() * step));
        for (int y = 0; darkScatter > 0 && y < rates.length; y++) {
            float[] dark = scatteredRow(1, darkScatter, random.branch(Deviates.Purpose.DARK_CURRENT), y);
            Rows.scale(dark, (float) (flux.dark() * step), dark, (float) (-flux.dark() * step), dark.length);
            Rows.add(dark, 1, rates[y], dark.length);
            rates[y] = dark;
        }
        for (Defect defect : defects) {
            int x = defect.x() - field.x();
            int y = defect.y() - field.y();
            if (rates[y] == plain) {
                rates[y] = plain.clone();
            }
            double current = withHotCurrents ? defect.current() : 0;
            rates[y][x] = defect.isDead() ? 0 : rates[y][x] + (float) (current * step);
        }
        return rates;
    }

    /** The charge at which each pixel of the field is full; empty if none ever is. */
    public Optional<float[][]> fullWells() {
        if (Double.isInfinite(fullWell)) {
            return Optional.empty();
        }
        return Optional.of(scattered(fullWell, wellSpread, Deviates.Purpose.FULL_WELL));
    }

    /** The share of its charge that each pixel's traps hold in equilibrium. */
    float[][] trapDensities(Traps traps) {
        return scattered(traps.density(), traps.scatter(), Deviates.Purpose.TRAP_DENSITY);
    }

    private float[] constant(double value) {
        float[] row = new float[field.width()];
        Arrays.fill(row, (float) value);
        return row;
    }

    private boolean isChanged(int extraPattern) {
        return patternChange > 0 && extraPattern != ExposureLight.NO_PATTERN;
    }

    private float[] lit(int y, int extraPattern, double light, double dark) {
        float[] row = gaussians(random.branch(Deviates.Purpose.FLAT_PATTERN), y);
        float[] factors = lighting.fieldRow(y);
        if (isChanged(extraPattern)) {
            Deviates draws = random.branch(Deviates.Purpose.PATTERN_CHANGE).branch(extraPattern);
            float[] changed = scatteredRow(1, patternChange, draws, y);
            Rows.multiply(changed, changed, factors, changed.length);
            factors = changed;
        }
        for (int x = 0; x < row.length; x++) {
            row[x] = (float) (light * factors[x] * Math.max(0, 1 + pattern * row[x]) + dark);
        }
        return row;
    }

    /** A fixed Gaussian pattern of the fractional rms {@code spread}, cut off at 0. Equal rows share their array. */
    private float[][] scattered(double mean, double spread, Deviates.Purpose purpose) {
        float[] plain = constant(mean);
        float[][] rows = new float[field.height()][];
        Arrays.setAll(rows, y -> spread == 0 ? plain : scatteredRow(mean, spread, random.branch(purpose), y));
        return rows;
    }

    private float[] scatteredRow(double mean, double spread, Deviates draws, int y) {
        float[] row = gaussians(draws, y);
        for (int x = 0; x < row.length; x++) {
            row[x] = (float) (mean * Math.max(0, 1 + spread * row[x]));
        }
        return row;
    }

    private float[] gaussians(Deviates draws, int y) {
        float[] row = new float[Deviates.padded(field.width())];
        draws.branch(y).gaussians(row);
        return Arrays.copyOf(row, field.width());
    }
}
