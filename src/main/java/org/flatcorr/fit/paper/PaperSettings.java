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
 * How the paper's basic or advanced characterization is done.
 *
 * @param sinceReset the flats' read pattern, which is even, timed from the reset
 * @param advanced empty for the basic characterization
 * @param polynomial the non-linearity polynomial to report, if any
 */
public record PaperSettings(
        ReadPattern sinceReset,
        Frames frames,
        PaperPlan.Estimators estimators,
        Optional<Advanced> advanced,
        Optional<Polynomial> polynomial) {

    /**
     * The settings of the advanced characterization.
     *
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

    /** The intervals of this many frames that the advanced characterization averages over. */
    List<FrameInterval> slid(int length) {
        return IntStream.rangeClosed(
                        frames.a(), frames.d() - advanced.orElseThrow().mu())
                .mapToObj(start -> new FrameInterval(start, start + length))
                .toList();
    }

    /** The statistics that these settings need. */
    public WantedIntervals needs() {
        List<FrameInterval> basic =
                List.of(new FrameInterval(frames.a(), frames.b()), new FrameInterval(frames.a(), frames.d()));
        WantedIntervals needs =
                new WantedIntervals(basic, basic, basic.subList(1, 2)).plus(WantedIntervals.steps(1, lastFrame()));
        return advanced.map(a -> needs.plus(new WantedIntervals(List.of(), slid(a.mu()), slid(a.mu())))
                        .plus(new WantedIntervals(List.of(), slid(a.muPrime()), List.of())))
                .orElse(needs);
    }
}
