package org.flatcorr.measure.paper;

import org.flatcorr.measure.simd.Residual;

/**
 * A {@link DifferenceImage} without its top and bottom ε of values, ready to be correlated (Hirata &amp; Choi 2020,
 * eq. 64). Clipping lowers a covariance by the factor f_corr of eqs. 91–96.
 *
 * @param values the kept values in counts, less their mean rounded to an integer; 0 at all other pixels
 * @param kept the mask of the kept pixels
 * @param count the number of kept pixels
 * @param mean what the rounding has left of the mean in {@code values}, within ±0.5
 * @param variance the variance of the kept values, in counts²
 */
public record ClippedImage(Residual values, Residual kept, double count, double mean, double variance) {}
