package org.flatcorr.fit.mechanism;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.measure.paper.WantedIntervals;
import org.flatcorr.model.theory.Order;
import org.flatcorr.model.time.FrameInterval;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.model.time.Frames;
import org.flatcorr.model.time.ReadPattern;

/**
 * The frames of the three tests of Hirata &amp; Choi 2020, section 5.5, and the order of their predictions.
 *
 * @param sinceReset the flats' read pattern, which is even, timed from the reset
 * @param duration Method 2a's frames: the triplets are a,b,c and then a,b,c+1, up to a,b,d. The paper's last triplet,
 *     [1,5,18], is a misprint for [1,3,18].
 * @param start Method 2b's: the triplet a,b,c moves on by a frame at a time, until it ends at d
 * @param neighbour Method 3's: the intervals are a to c and then a to c+1, up to a to d
 * @param quantile the upper quantile of the variances, as a fraction
 */
public record SlopeSettings(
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
    public WantedIntervals needs() {
        List<FrameInterval> gains = Stream.concat(method2a().stream(), method2b().stream())
                .flatMap(t -> Stream.of(new FrameInterval(t.a(), t.b()), new FrameInterval(t.a(), t.d())))
                .toList();
        List<FrameInterval> correlations =
                method3().stream().map(t -> new FrameInterval(t.a(), t.d())).toList();
        return new WantedIntervals(gains, gains, correlations)
                .plus(WantedIntervals.steps(range().first(), range().last()));
    }

    /** A frame's time from the reset. */
    double time(int frame) {
        return sinceReset.time(frame);
    }

    private static List<Triplet> lengthened(Frames f) {
        return IntStream.rangeClosed(f.c(), f.d())
                .mapToObj(end -> new Triplet(f.a(), f.b(), end))
                .toList();
    }
}
