package org.flatcorr.measure.reset;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.flatcorr.model.Lag;
import org.flatcorr.stats.Vectors;

/**
 * For each block, the summed signal of its sites and of the pixels around them, in DN. The step counts as positive,
 * whichever way it went. The sums of several exposures are added with weights, which the counts then carry too.
 */
public final class SiteSums {
    /** The pixels that are measured: the 3×3 around a site, dx changing fastest, and four that are two away. */
    public static final List<Lag> LAGS = Stream.concat(
                    Lag.within(1).stream(), Stream.of(new Lag(-2, 0), new Lag(2, 0), new Lag(0, -2), new Lag(0, 2)))
            .toList();

    /** So many of the {@link #LAGS} make the 3×3. */
    static final int CORE = 9;

    private final SiteBlocks blocks;
    private final int ahead;
    private final int behind;
    private final double[][] signals;
    private final double[] counts;

    /** Of the sites whose neighbours are in their own channel: the number, and the {@link #fastDifferences}. */
    private final double[] innerCounts;

    private final double[] innerDifferences;

    /** Sums of nothing. */
    public SiteSums(SiteBlocks blocks) {
        this.blocks = blocks;
        ahead = LAGS.indexOf(blocks.linesAreRows() ? new Lag(1, 0) : new Lag(0, 1));
        behind = CORE - 1 - ahead;
        signals = new double[LAGS.size()][blocks.count()];
        counts = new double[blocks.count()];
        innerCounts = new double[blocks.count()];
        innerDifferences = new double[blocks.count()];
    }

    /** Adds a site, whose signals at the {@link #LAGS} start at {@code from}. Threads must keep to their own blocks. */
    void addSite(int block, float[] site, int from, boolean insideChannel) {
        for (int lag = 0; lag < signals.length; lag++) {
            signals[lag][block] += site[from + lag];
        }
        counts[block]++;
        if (insideChannel) {
            innerCounts[block]++;
            innerDifferences[block] += site[from + ahead] - site[from + behind];
        }
    }

    public void add(SiteSums other, double weight) {
        for (int lag = 0; lag < signals.length; lag++) {
            Vectors.addScaled(signals[lag], other.signals[lag], weight);
        }
        Vectors.addScaled(counts, other.counts, weight);
        Vectors.addScaled(innerCounts, other.innerCounts, weight);
        Vectors.addScaled(innerDifferences, other.innerDifferences, weight);
    }

    /**
     * Passes a block's mean signal at each of the 3×3 pixels through a curve. The sites of a block step so nearly
     * alike that this is the mean of the curve. The curve has slope 1 at zero, so that small signals need none.
     */
    public void straighten(int block, DoubleUnaryOperator curve) {
        for (int lag = 0; lag < CORE && counts[block] > 0; lag++) {
            signals[lag][block] = counts[block] * curve.applyAsDouble(signals[lag][block] / counts[block]);
        }
    }

    public SiteBlocks blocks() {
        return blocks;
    }

    /** The sites in each block. */
    public double[] counts() {
        return counts.clone();
    }

    /** By block, the signals at the {@link #LAGS} summed with these weights. */
    public double[] signals(ToDoubleFunction<Lag> weight) {
        double[] sums = new double[counts.length];
        for (int lag = 0; lag < signals.length; lag++) {
            double factor = weight.applyAsDouble(LAGS.get(lag));
            if (factor != 0) {
                Vectors.addScaled(sums, signals[lag], factor);
            }
        }
        return sums;
    }

    /** By block, the signal in the 3×3 pixels. */
    public double[] totals() {
        return signals(lag -> LAGS.indexOf(lag) < CORE ? 1 : 0);
    }

    /** By block, the signal one pixel up the fast axis less that one pixel down it, without the sites at a channel's edge. */
    public double[] fastDifferences() {
        return innerDifferences.clone();
    }

    /** The {@link #totals} of the sites of {@link #fastDifferences}. */
    public double[] innerTotals() {
        double[] totals = totals();
        for (int block = 0; block < totals.length; block++) {
            totals[block] *= counts[block] > 0 ? innerCounts[block] / counts[block] : 0;
        }
        return totals;
    }
}
