package org.flatcorr.fit.paper;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flatcorr.measure.paper.PaperPlan;
import org.flatcorr.measure.paper.WantedIntervals;
import org.flatcorr.model.Mechanism;
import org.flatcorr.model.theory.Order;
import org.flatcorr.model.time.FrameInterval;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.model.time.Frames;
import org.flatcorr.model.time.ReadPattern;

/**
 * How the basic or advanced characterization of Hirata &amp; Choi 2020, section 5, is done.
 *
 * @param sinceReset the flats' read pattern, timed from the reset; it is even from the first frame on
 * @param firstFrame the first of the mean ramp. Earlier frames come before the reset or are spoilt, and are not read.
 * @param frames a &lt; b &lt; c &lt; d
 * @param advanced empty for the basic characterization
 * @param polynomial the non-linearity polynomial to report, if any
 */
public record PaperSettings(
        ReadPattern sinceReset,
        int firstFrame,
        Frames frames,
        PaperPlan.Estimators estimators,
        Optional<Advanced> advanced,
        Optional<Polynomial> polynomial) {

    /**
     * The settings of the advanced characterization.
     *
     * @param mechanism what the kernel of Method 1 is put down to, when its share in the other statistics is removed
     * @param muPrime μ′, the length in frames of the shorter sliding intervals (eq. 78)
     * @param mu μ, that of the longer ones (eq. 77)
     * @param cycles how often the first-order equations and Method 1 take turns; the paper's ncycle
     * @param usePolynomial whether the all-order model takes its ramp from the polynomial, in place of β alone
     */
    public record Advanced(Order order, Mechanism mechanism, int muPrime, int mu, int cycles, boolean usePolynomial) {}

    /** The order and frames of a polynomial through the mean ramp. */
    public record Polynomial(int order, FrameRange range) {}

    /** The last frame of the mean ramp. */
    int lastFrame() {
        return Math.max(frames.d(), polynomial.map(p -> p.range().last()).orElse(0));
    }

    /** A frame's time from the reset. */
    double time(int frame) {
        return sinceReset.time(frame);
    }

    /**
     * The intervals of this many frames that the advanced characterization averages over. Both lengths have the same
     * starts.
     */
    List<FrameInterval> slid(int length) {
        return IntStream.rangeClosed(
                        frames.a(), frames.d() - advanced.orElseThrow().mu())
                .mapToObj(start -> new FrameInterval(start, start + length))
                .toList();
    }

    /** The statistics that these settings need. */
    public WantedIntervals needs() {
        FrameInterval ad = new FrameInterval(frames.a(), frames.d());
        List<FrameInterval> basic = List.of(frames.ab(), ad);
        WantedIntervals needs =
                new WantedIntervals(basic, basic, List.of(ad)).plus(WantedIntervals.steps(firstFrame, lastFrame()));
        return advanced.map(a -> needs.plus(new WantedIntervals(List.of(), slid(a.mu()), slid(a.mu())))
                        .plus(new WantedIntervals(List.of(), slid(a.muPrime()), List.of())))
                .orElse(needs);
    }
}
