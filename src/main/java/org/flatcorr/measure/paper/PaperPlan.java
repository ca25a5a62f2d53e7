package org.flatcorr.measure.paper;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.model.time.FrameInterval;
import org.flatcorr.model.time.Frames;

/**
 * The statistics of Hirata &amp; Choi 2020 that a run needs. Lists have no repeats.
 *
 * @param mask the interval whose signal decides the pixel mask
 * @param medians the intervals whose median signal M is wanted (eq. 60)
 * @param variances those whose inter-quantile variance V is wanted
 * @param correlations those whose neighbour correlations C_H, C_V and C_D are wanted (eq. 65)
 * @param methodOne the frames of the ramp curvature (eq. 67) and the non-overlapping correlation (eq. 73), if
 *     those are wanted
 * @param darkFrames the number of frames that all darks have; 0 if there are not two darks
 */
public record PaperPlan(
        FrameInterval mask,
        List<FrameInterval> medians,
        List<FrameInterval> variances,
        List<FrameInterval> correlations,
        Optional<Frames> methodOne,
        int darkFrames,
        Estimators estimators) {

    /**
     * The constants of the paper's estimators.
     *
     * @param epsilon ε, the fraction clipped from each tail before a correlation
     * @param quantile the upper quantile of a variance, as a fraction
     * @param baseline whether the non-overlapping correlation has its 1/f baseline subtracted (eqs. 74–75)
     * @param leadTrail whether a neighbour correlation has the mean of those 4 pixels to either side subtracted
     */
    public record Estimators(double epsilon, double quantile, boolean baseline, boolean leadTrail) {}

    /** The interval of the darks that stands for one of the flats: the same, or as like it as short darks allow. */
    FrameInterval inDarks(FrameInterval interval) {
        int to = Math.min(interval.to(), darkFrames);
        return new FrameInterval(Math.max(1, to - interval.length()), to);
    }

    /** The frames needed of each flat, rising. */
    public int[] flatFrames() {
        Stream<FrameInterval> halves = methodOne.stream().flatMap(f -> Stream.of(f.ab(), f.cd()));
        return frames(Stream.concat(
                halves,
                Stream.of(List.of(mask), medians, variances, correlations).flatMap(List::stream)));
    }

    /** The frames needed of each dark, rising; none if the darks are not used. */
    public int[] darkFramesUsed() {
        Stream<FrameInterval> ofGain =
                methodOne.stream().flatMap(f -> Stream.of(f.ab(), new FrameInterval(f.a(), f.d())));
        return darkFrames < 2
                ? new int[0]
                : frames(Stream.concat(correlations.stream(), ofGain).map(this::inDarks));
    }

    private static int[] frames(Stream<FrameInterval> intervals) {
        return intervals
                .flatMapToInt(interval -> IntStream.of(interval.from(), interval.to()))
                .distinct()
                .sorted()
                .toArray();
    }
}
