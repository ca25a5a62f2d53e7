package org.flatcorr.measure.correlate;

import java.util.Optional;
import org.flatcorr.model.Kernel;

/**
 * A measured C_abcd (Hirata &amp; Choi 2020, eq. 12) at each lag, in DN².
 *
 * @param darks empty if no dark has the frames
 * @param usable the fraction of the region's pixels that the mask left
 */
public record Correlation(Part flats, Optional<Part> darks, double usable) {
    /**
     * The correlation in one kind of exposure.
     *
     * @param error from the scatter between bands of rows and between exposures; NaN if there are too few of them
     * @param signal the mean signal over the plan's range, in DN; for short darks, extrapolated to it
     */
    public record Part(Kernel value, Kernel error, double signal) {}

    /** The flats' correlation less the darks'. */
    public Kernel value() {
        return darks.map(dark -> flats.value.plus(dark.value.times(-1))).orElse(flats.value);
    }

    /** The standard error of {@link #value}. */
    public Kernel error() {
        Kernel dark = darks.map(Part::error).orElse(Kernel.ZERO);
        return Kernel.of(flats.error.radius(), (dx, dy) -> Math.hypot(flats.error.at(dx, dy), dark.at(dx, dy)));
    }
}
