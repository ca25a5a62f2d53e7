package org.flatcorr.measure.tile;

import org.flatcorr.ramp.Region;

/**
 * One measurement in a {@link BandPass}. An instance is used by one thread, for one band after another, so it may keep
 * scratch space. A band's findings must not depend on the bands that the instance saw before.
 *
 * @param <T> what is found in one band
 */
@FunctionalInterface
public interface BandProbe<T> {
    /** Measures a band of rows, given in the pixel coordinates of the file. A {@link StripReader} gives its pixels. */
    T measure(Region band);
}
