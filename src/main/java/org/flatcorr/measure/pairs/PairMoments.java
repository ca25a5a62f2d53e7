package org.flatcorr.measure.pairs;

/**
 * The second moments of the difference of two flats in one tile. Each flat's signal is taken over the first and over the
 * second half of its range, which share no read, as a fraction of its median. Floats are precise enough, and a fine grid
 * has millions of them.
 *
 * @param pixels 0 if the pair could not be measured here
 * @param early the variance in the first half
 * @param late that in the second
 * @param between the covariance of the two halves
 * @param inverseSignals the sum of one over the signal, in DN, of both halves of both flats
 */
public record PairMoments(int pixels, float early, float late, float between, float inverseSignals) {
    static final PairMoments NONE = new PairMoments(0, 0, 0, 0, 0);
}
