package org.flatcorr.fit.paper;

import java.util.List;
import org.flatcorr.measure.paper.PaperStatistics;
import org.flatcorr.model.time.FrameInterval;
import org.flatcorr.stats.Vectors;

/**
 * The advanced characterization's averages over time translations, in DN².
 *
 * @param varianceGain ΔV̄, the variance over μ frames less that over μ′
 * @param neighbours C̄_H, C̄_V and C̄_D over μ frames
 */
record SlidStatistics(double varianceGain, PaperStatistics.Neighbours neighbours) {
    /** Averages over the intervals of the long and the short length, which start alike. */
    static SlidStatistics of(PaperStatistics tile, List<FrameInterval> longer, int muPrime) {
        double variance = 0;
        double[] sums = new double[4];
        for (FrameInterval interval : longer) {
            variance += tile.variance(interval.from(), interval.to())
                    - tile.variance(interval.from(), interval.from() + muPrime);
            PaperStatistics.Neighbours c = tile.neighbours(interval.from(), interval.to());
            Vectors.addScaled(
                    sums, new double[] {c.horizontal(), c.vertical(), c.diagonal(), c.meanLoss()}, 1.0 / longer.size());
        }
        return new SlidStatistics(
                variance / longer.size(), new PaperStatistics.Neighbours(sums[0], sums[1], sums[2], sums[3]));
    }
}
