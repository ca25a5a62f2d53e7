package org.flatcorr.measure.correlate;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flatcorr.model.Kernel;
import org.flatcorr.stats.Estimate;

/**
 * A measured C_abcd (Hirata &amp; Choi 2020, eq. 12) at each lag, in DN².
 *
 * @param darks empty if no dark has the frames
 * @param masked the fraction of the region's pixels that each flaw costs
 * @param pickup empty unless it is large enough to matter beside the errors
 */
public record Correlation(
        Part flats, Optional<Part> darks, Map<PixelFlaw, Double> masked, Optional<PeriodicNoise> pickup) {
    /**
     * The correlation in one kind of exposure.
     *
     * @param error from the scatter between bands of rows and between exposures; NaN if there are too few of them
     * @param signal the mean signal over the plan's range, in DN; for short darks, extrapolated to it
     * @param brightnessRange the fraction by which the flats differ in brightness at most; 0 for darks
     * @param contrasts the value at zero lag from each exposure after the first, against those before it
     */
    public record Part(Kernel value, Kernel error, double signal, double brightnessRange, List<Estimate> contrasts) {}

    /** The fraction of the region's pixels that the mask left. */
    public double usable() {
        return 1 - masked.values().stream().mapToDouble(share -> share).sum();
    }

    /** The flats' correlation less the darks'. */
    public Kernel value() {
        return darks.map(dark -> flats.value.plus(dark.value.times(-1))).orElse(flats.value);
    }

    /** The standard error of {@link #value}, with the variance of any pickup in quadrature. */
    public Kernel error() {
        Kernel dark = darks.map(Part::error).orElse(Kernel.ZERO);
        double wave = pickup.map(PeriodicNoise::variance).orElse(0.0);
        return Kernel.of(
                flats.error.radius(),
                (dx, dy) -> Math.hypot(Math.hypot(flats.error.at(dx, dy), dark.at(dx, dy)), wave));
    }
}
