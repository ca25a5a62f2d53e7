/**
 * The fast loops over 16-bit planes. {@link org.flatcorr.measure.simd.Correlator} sums products, and {@link
 * org.flatcorr.measure.simd.Shorts} does the other arithmetic. Nothing here knows what the pixels mean.
 */
package org.flatcorr.measure.simd;
