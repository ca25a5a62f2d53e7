package org.flatcorr.fit;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.measure.Interval;
import org.flatcorr.model.FrameRange;
import org.flatcorr.model.Frames;
import org.flatcorr.model.Order;
import org.flatcorr.model.ReadPattern;

/**
 * The frames of the paper's three tests, as the options give them, and the order of their predictions.
 *
 * @param sinceReset the flats' read pattern, which is even, timed from the reset
 * @param quantile the upper quantile of the variances, as a fraction
 */
public record TestSettings(
        ReadPattern sinceReset, Order order, Frames duration, Frames start, Frames neighbour, double quantile) {

    /** The frames behind one point: the raw gain between a to b and a to d, or the correlation over a to d. */
    record Triplet(int a, int b, int d) {}

    List<Triplet> method2a() {
        return lengthened(duration);
    }

    List<Triplet> method2b() {
        return IntStream.rangeClosed(0, start.d() - start.c())
                .mapToObj(shift -> new Triplet(start.a() + shift, start.b() + shift, start.c() + shift))
                .toList();
    }

    List<Triplet> method3() {
        return lengthened(neighbour);
    }

    /** All frames in use. */
    public FrameRange range() {
        return new FrameRange(
                Math.min(duration.a(), Math.min(start.a(), neighbour.a())),
                Math.max(duration.d(), Math.max(start.d(), neighbour.d())));
    }

    /** The statistics that the tests need. */
    public Needs needs() {
        List<Interval> gains = Stream.concat(method2a().stream(), method2b().stream())
                .flatMap(t -> Stream.of(new Interval(t.a(), t.b()), new Interval(t.a(), t.d())))
                .toList();
        List<Interval> correlations =
                method3().stream().map(t -> new Interval(t.a(), t.d())).toList();
        return new Needs(gains, gains, correlations).plus(Needs.steps(range().first(), range().last()));
    }

    double time(int frame) {
        return sinceReset.time(frame - 1);
    }

    private static List<Triplet> lengthened(Frames f) {
        return IntStream.rangeClosed(f.c(), f.d())
                .mapToObj(end -> new Triplet(f.a(), f.b(), end))
                .toList();
    }
}
