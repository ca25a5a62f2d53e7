package org.flatcorr.fit.exposures;

import java.util.List;
import org.flatcorr.stats.Estimate;

/**
 * How some flats differ from the others of their lamp level.
 *
 * @param flats their places in the order of reading
 * @param gap in the trait's unit
 * @param share the part of the gap that goes into a fit of all flats together
 */
public record Disagreement(List<Integer> flats, Trait trait, Estimate gap, double share) {
    /** What flats are compared in. */
    public enum Trait {
        /** The rise of the light over the ramp, in %. */
        SHAPE("ramp shape"),
        /** The variance per unit of signal, in %. */
        VARIANCE("variance"),
        /** The variance of a pixel pattern that is not shared, in ppm. It adds as many ppm/e to the kernel's centre. */
        PATTERN("pixel pattern");

        private final String words;

        Trait(String words) {
            this.words = words;
        }

        public String words() {
            return words;
        }
    }
}
