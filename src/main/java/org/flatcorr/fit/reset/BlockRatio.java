package org.flatcorr.fit.reset;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.flatcorr.measure.reset.SiteBlocks;
import org.flatcorr.stats.Estimate;

/**
 * A ratio of two sums over blocks, R = Σn/Σd, with its error. Unlike a mean of ratios, it is not biased by noise in d.
 *
 * <p>One block's ratio r has the variance s²/d. The factor s² comes from successive differences along the slow axis:
 * it is the mean of (r₁ − r₂)²·d₁d₂/(d₁ + d₂) over neighbouring blocks. So it holds the noise, and the scatter between
 * pixels that more exposures do not average down, but not the slow changes across the array, which belong to the map.
 * Noise that the channels share makes the blocks of a stripe err together. The same estimate from whole stripes holds
 * that too, and the larger of the two counts.
 *
 * <p>Blocks with d = 0 are left out. Where no block has a neighbour, the error is NaN.
 */
final class BlockRatio {
    /** A super-pixel has few blocks. Its own s² is mixed with the detector's, as if that came from so many pairs. */
    private static final double POOLED_PAIRS = 30;

    /** Sums over a set of blocks. */
    private static final class RatioSums {
        double numerator;
        double denominator;
        double terms;
        int pairs;

        void add(double n, double d) {
            numerator += n;
            denominator += d;
        }

        void addPair(double term) {
            terms += term;
            pairs++;
        }

        double variance() {
            return terms / pairs;
        }

        Estimate estimate(double variance) {
            return denominator > 0
                    ? new Estimate(numerator / denominator, Math.sqrt(variance / denominator))
                    : new Estimate(Double.NaN, Double.NaN);
        }
    }

    private final RatioSums whole = new RatioSums();
    private final RatioSums[] superPixels;
    private final RatioSums[] stripes;

    /** The ratio over the blocks of some output channels. */
    BlockRatio(SiteBlocks blocks, double[] numerators, double[] denominators, IntPredicate channels) {
        superPixels = new RatioSums[blocks.superPixels()];
        stripes = new RatioSums[blocks.stripes()];
        Arrays.setAll(superPixels, i -> new RatioSums());
        Arrays.setAll(stripes, i -> new RatioSums());
        for (int place = 0; place < blocks.stripeLength(); place++) {
            if (channels.test(blocks.channel(blocks.inStripe(0, place)))) {
                addAcrossStripes(blocks, place, numerators, denominators);
            }
        }
    }

    private void addAcrossStripes(SiteBlocks blocks, int place, double[] n, double[] d) {
        int last = -1;
        for (int stripe = 0; stripe < stripes.length; stripe++) {
            int block = blocks.inStripe(stripe, place);
            if (d[block] > 0) {
                RatioSums own = superPixels[blocks.superPixel(block)];
                whole.add(n[block], d[block]);
                own.add(n[block], d[block]);
                stripes[stripe].add(n[block], d[block]);
                if (last >= 0) {
                    double term = term(n[last], d[last], n[block], d[block]);
                    whole.addPair(term);
                    own.addPair(term);
                }
                last = block;
            }
        }
    }

    private static double term(double n1, double d1, double n2, double d2) {
        double gap = n1 / d1 - n2 / d2;
        return gap * gap * d1 * d2 / (d1 + d2);
    }

    Estimate overall() {
        RatioSums[] filled =
                Arrays.stream(stripes).filter(stripe -> stripe.denominator > 0).toArray(RatioSums[]::new);
        RatioSums between = new RatioSums();
        for (int i = 1; i < filled.length; i++) {
            between.addPair(term(
                    filled[i - 1].numerator, filled[i - 1].denominator, filled[i].numerator, filled[i].denominator));
        }
        return whole.estimate(Math.max(whole.variance(), between.variance()));
    }

    /** The ratio in one super-pixel; NaN if it has no site. */
    Estimate inSuperPixel(int index) {
        RatioSums own = superPixels[index];
        return own.estimate((own.terms + POOLED_PAIRS * whole.variance()) / (own.pairs + POOLED_PAIRS));
    }
}
