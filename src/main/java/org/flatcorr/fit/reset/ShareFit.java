package org.flatcorr.fit.reset;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.flatcorr.measure.reset.SiteBlocks;
import org.flatcorr.measure.reset.SiteSums;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Lag;
import org.flatcorr.result.Column;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.quantity.ResetQuantities;
import org.flatcorr.stats.Estimate;

/**
 * The couplings that some sums give. Each is the signal in some pixels around the sites, over that in all 3×3, in %.
 * IPC moves signal and loses none, so the 3×3 hold the whole step as far as the kernel ends there.
 */
public final class ShareFit {
    private final SiteSums sums;
    private final SiteBlocks blocks;
    private final double[] totals;
    private final double[] innerTotals;

    public ShareFit(SiteSums sums) {
        this.sums = sums;
        blocks = sums.blocks();
        totals = sums.totals();
        innerTotals = sums.innerTotals();
    }

    /** The mean size of a site's whole step, in DN. */
    public double signal() {
        return Arrays.stream(totals).sum() / Arrays.stream(sums.counts()).sum();
    }

    /** The detector-wide value of one of {@link ResetQuantities#SHARES} or {@link ResetQuantities#FAR_SHARES}. */
    public Estimate estimate(Quantity quantity) {
        return inChannels(quantity, channel -> true);
    }

    /** The same in some output channels, which are counted from 0. */
    public Estimate inChannels(Quantity quantity, IntPredicate channels) {
        return ratio(quantity, channels).overall().times(1 / Detector.PERCENT);
    }

    /** The same with its map. */
    public Column column(Quantity quantity) {
        BlockRatio ratio = ratio(quantity, channel -> true);
        double[] values = new double[blocks.superPixels()];
        double[] errors = new double[values.length];
        for (int i = 0; i < values.length; i++) {
            Estimate local = ratio.inSuperPixel(i);
            values[i] = local.value() / Detector.PERCENT;
            errors[i] = local.error() / Detector.PERCENT;
        }
        return new Column(quantity, ratio.overall().times(1 / Detector.PERCENT), values, errors);
    }

    /**
     * Half the difference in the odd part along the fast axis between the even and the odd channels. Its error is that
     * of one ratio, and so holds the noise that the two sets share. Empty unless both have sites.
     */
    public Optional<Estimate> channelAsymmetry() {
        double[] differences = sums.fastDifferences();
        double[] weights = new double[2];
        double[] odd = new double[2];
        for (int block = 0; block < differences.length; block++) {
            weights[blocks.channel(block) % 2] += innerTotals[block];
            odd[blocks.channel(block) % 2] += differences[block];
        }
        if (!(weights[0] > 0 && weights[1] > 0)) {
            return Optional.empty();
        }
        Arrays.setAll(odd, parity -> odd[parity] / weights[parity]);
        double[] residuals = new double[differences.length];
        for (int block = 0; block < differences.length; block++) {
            int parity = blocks.channel(block) % 2;
            double factor = (parity == 0 ? 0.5 : -0.5) * (weights[0] + weights[1]) / weights[parity];
            residuals[block] = factor * (differences[block] - odd[parity] * innerTotals[block]);
        }
        double error = new BlockRatio(blocks, residuals, innerTotals, channel -> true)
                .overall()
                .error();
        return Optional.of(new Estimate((odd[0] - odd[1]) / 2, error).times(1 / Detector.PERCENT));
    }

    private BlockRatio ratio(Quantity quantity, IntPredicate channels) {
        return quantity.equals(ResetQuantities.FAST_ODD)
                ? new BlockRatio(blocks, sums.fastDifferences(), innerTotals, channels)
                : new BlockRatio(blocks, sums.signals(lag -> weight(quantity, lag)), totals, channels);
    }

    private double weight(Quantity quantity, Lag lag) {
        int x = Math.abs(lag.dx());
        int y = Math.abs(lag.dy());
        if (quantity.equals(ResetQuantities.ALPHA)) {
            return x + y == 1 ? 0.25 : 0;
        }
        if (quantity.equals(ResetQuantities.ALPHA_H)) {
            return x == 1 && y == 0 ? 0.5 : 0;
        }
        if (quantity.equals(ResetQuantities.ALPHA_V)) {
            return x == 0 && y == 1 ? 0.5 : 0;
        }
        if (quantity.equals(ResetQuantities.ALPHA_D)) {
            return x == 1 && y == 1 ? 0.25 : 0;
        }
        if (quantity.equals(ResetQuantities.TRAILING)) {
            return x + y != 1 ? 0 : blocks.linesAreRows() ? lag.dy() : lag.dx();
        }
        return quantity.equals(ResetQuantities.at(lag.dx(), lag.dy())) ? 1 : 0;
    }
}
