package org.flatcorr.fit.paper;

import java.util.List;
import org.flatcorr.measure.paper.Neighbours;
import org.flatcorr.measure.paper.PaperStatistics;
import org.flatcorr.model.time.FrameInterval;

/**
 * The statistics of the advanced characterization: averages over short intervals that slide from frame a to frame d,
 * in DN².
 *
 * @param deltaV ΔV̄ (Hirata &amp; Choi 2020, eq. 78): the variance over μ frames less that over μ′, without read noise
 * @param neighbours C̄_H, C̄_V and C̄_D (eq. 77), over μ frames
 */
record SlidStatistics(double deltaV, Neighbours neighbours) {
    /** For settings of the advanced characterization. */
    static SlidStatistics of(PaperStatistics tile, PaperSettings settings) {
        PaperSettings.Advanced advanced = settings.advanced().orElseThrow();
        return of(tile, settings.slid(advanced.mu()), advanced.muPrime());
    }

    /** The averages over some of the intervals of μ frames. */
    static SlidStatistics of(PaperStatistics tile, List<FrameInterval> intervals, int muPrime) {
        double deltaV = 0;
        Neighbours mean = Neighbours.ZERO;
        for (FrameInterval interval : intervals) {
            deltaV += tile.variance(interval.from(), interval.to())
                    - tile.variance(interval.from(), interval.from() + muPrime);
            mean = mean.plus(tile.neighbours(interval.from(), interval.to()).times(1.0 / intervals.size()));
        }
        return new SlidStatistics(deltaV / intervals.size(), mean);
    }
}
