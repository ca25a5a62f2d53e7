package org.flatcorr.fit;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flatcorr.measure.Interval;
import org.flatcorr.measure.PaperPlan;
import org.flatcorr.model.FrameRange;
import org.flatcorr.model.Frames;
import org.flatcorr.model.Mechanism;
import org.flatcorr.model.Order;
import org.flatcorr.model.ReadPattern;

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
        return sinceReset.time(frame - 1);
    }

    /** The intervals of this many frames that the advanced characterization averages over. */
    List<Interval> slid(int length) {
        return IntStream.rangeClosed(
                        frames.a(), frames.d() - advanced.orElseThrow().mu())
                .mapToObj(start -> new Interval(start, start + length))
                .toList();
    }

    /** The statistics that these settings need. */
    public Needs needs() {
        List<Interval> basic = List.of(new Interval(frames.a(), frames.b()), new Interval(frames.a(), frames.d()));
        Needs needs = new Needs(basic, basic, basic.subList(1, 2)).plus(Needs.steps(1, lastFrame()));
        return advanced.map(a -> needs.plus(new Needs(List.of(), slid(a.mu()), slid(a.mu())))
                        .plus(new Needs(List.of(), slid(a.muPrime()), List.of())))
                .orElse(needs);
    }
}
