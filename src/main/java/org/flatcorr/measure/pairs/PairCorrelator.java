package org.flatcorr.measure.pairs;

import java.util.function.ToDoubleBiFunction;
import org.flatcorr.measure.mask.Halos;
import org.flatcorr.measure.simd.Correlator;
import org.flatcorr.measure.simd.Residual;
import org.flatcorr.measure.simd.Shorts;
import org.flatcorr.measure.tile.Tile;
import org.flatcorr.model.Lag;
import org.flatcorr.stats.Spread;

/** Finds the {@link PairMoments} of two flats. An instance is for one thread. */
final class PairCorrelator {
    private static final int MIN_PIXELS = 48;
    private static final int SAMPLE = 127;
    private static final Lag[] ZERO = {new Lag(0, 0)};

    private final double jumpSigma;
    private final Correlator.Workspace products;
    private final Halos.HaloWorkspace haloWork;
    private final Residual mask;
    private final Residual[] differences;

    /** Scratch space, which others may use between two pairs. */
    final short[] flags;

    /** For planes up to this size. A difference beyond {@code jumpSigma} standard deviations is masked. */
    PairCorrelator(int size, double jumpSigma) {
        this.jumpSigma = jumpSigma;
        products = new Correlator.Workspace(size);
        haloWork = new Halos.HaloWorkspace(size);
        mask = new Residual(size);
        differences = new Residual[] {new Residual(size), new Residual(size)};
        flags = new short[size];
    }

    /** Both flats' planes are on the {@code scales}, which are in counts. */
    PairMoments of(Tile tile, FlatHalves one, FlatHalves other, double[] scales, double countsPerDn) {
        if (!one.isLit() || !other.isLit()) {
            return PairMoments.NONE;
        }
        Correlator correlator = new Correlator(tile.layout(), products);
        Shorts.and(one.mask, other.mask, mask.values, tile.size());
        Halos halos = new Halos(tile.layout(), haloWork);
        int[] reaches = new int[2];
        int[] centres = new int[2];
        for (int half = 0; half < 2; half++) {
            int pixels = correlator.count(mask.values);
            if (pixels < MIN_PIXELS) {
                return PairMoments.NONE;
            }
            Residual difference = differences[half];
            Shorts.maskedDifference(
                    one.planes[half], other.planes[half], 0, mask.values, difference.values, tile.size());
            difference.changed(2 * FlatHalves.REACH);
            long[] sums = correlator.sumAndSquares(difference, mask.values);
            double mean = (double) sums[0] / pixels;
            double variance = (double) sums[1] / pixels - mean * mean;
            centres[half] = (int) Math.round(mean);
            if (halos.canSearch()) {
                double sigma = Spread.over(tile.sample(mask.values, SAMPLE), i -> difference.values[i])
                        .sigma();
                halos.mask(
                        halos.difference(one.planes[half], other.planes[half], centres[half], mask.values),
                        sigma,
                        mask.values);
            }
            reaches[half] = (int) Math.min(2 * FlatHalves.REACH, jumpSigma * Math.sqrt(Math.max(0, variance)) + 2);
            Shorts.flagOutside(
                    difference.values,
                    centres[half] - reaches[half],
                    centres[half] + reaches[half],
                    flags,
                    tile.size());
            Shorts.withoutFlagged(mask.values, flags, mask.values, tile.size());
        }
        for (int half = 0; half < 2; half++) {
            Shorts.maskedShift(
                    differences[half].values, centres[half], mask.values, differences[half].values, tile.size());
            differences[half].changed(reaches[half]);
        }
        mask.changed(1);
        long[] pairs = sums(correlator, mask, mask);
        if (pairs[1] < MIN_PIXELS) {
            return PairMoments.NONE;
        }
        ToDoubleBiFunction<Integer, Integer> moment = (a, b) -> {
            long[] sums = sums(correlator, differences[a], differences[b]);
            return ((double) sums[0] / pairs[0] - (double) sums[1] / pairs[1]) / (scales[a] * scales[b]);
        };
        return new PairMoments(
                (int) pairs[0],
                (float) moment.applyAsDouble(0, 0),
                (float) moment.applyAsDouble(1, 1),
                (float) moment.applyAsDouble(0, 1),
                (float) (countsPerDn
                        * (1 / one.signals[0] + 1 / one.signals[1] + 1 / other.signals[0] + 1 / other.signals[1])));
    }

    /** The sum of products at zero lag, and over the baseline (Hirata &amp; Choi 2020, eqs. 73 and 74). */
    private static long[] sums(Correlator correlator, Residual a, Residual b) {
        return correlator.products(a, b, ZERO, 0);
    }
}
