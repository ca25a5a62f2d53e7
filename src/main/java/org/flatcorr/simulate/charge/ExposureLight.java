package org.flatcorr.simulate.charge;

/**
 * The light during one exposure. Times are in frame times since its first reset.
 *
 * @param flux at time 0
 * @param drift the light's rise in one frame time, as a fraction of that at time 0
 * @param pattern the number of the extra pattern in the pixels' response, or {@link #NO_PATTERN}
 */
public record ExposureLight(Flux flux, double drift, int pattern) {
    static final int NO_PATTERN = 0;

    /** The mean flux between two times. */
    public Flux between(double from, double to) {
        return flux.dimmed(1 + drift * (from + to) / 2);
    }
}
