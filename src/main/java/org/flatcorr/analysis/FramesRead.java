package org.flatcorr.analysis;

import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.measure.bias.BiasRemoval;
import org.flatcorr.measure.bias.Settling;
import org.flatcorr.measure.mask.NoisyPixelProbe;
import org.flatcorr.measure.paper.PaperPlan;
import org.flatcorr.measure.ramp.RampPlan;
import org.flatcorr.measure.tile.Role;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.ramp.Ramp;

/** The spans of frames that a {@link Measurement} reads, whatever the fit. */
record FramesRead(List<Ramp> flatRamps, List<Ramp> darkRamps, Optional<RampPlan> ramp, Optional<PaperPlan> paper) {
    /** From the first to the last frame that is read of any flat. */
    FrameRange flats() {
        return span(Stream.concat(
                        ramp.stream()
                                .flatMap(part -> part.levels().stream())
                                .map(level -> level.range().frames()),
                        paper.stream().map(PaperPlan::flatFrames)))
                .orElseThrow();
    }

    /** As much of that as the longest dark has; empty if it is too little to show noisy pixels and settling. */
    Optional<FrameRange> scouted() {
        int first = flats().first();
        int last = Math.min(
                flats().last(), darkRamps.stream().mapToInt(Ramp::frames).max().orElse(0));
        return last - first + 1 < Math.max(Settling.MIN_FRAMES, NoisyPixelProbe.MIN_FRAMES)
                ? Optional.empty()
                : Optional.of(new FrameRange(first, last));
    }

    /** The darks that have those frames. */
    List<Ramp> scouts() {
        return scouted().stream()
                .flatMap(span -> darkRamps.stream().filter(dark -> dark.frames() >= span.last()))
                .toList();
    }

    /** Every exposure that is read, with its span. */
    List<BiasRemoval.Used> used() {
        Optional<FrameRange> ofDarks = span(Stream.concat(
                Stream.concat(
                                scouted().stream(),
                                ramp.flatMap(RampPlan::darks).stream().flatMap(part -> part.stretches().stream()))
                        .map(FrameRange::frames),
                paper.stream().map(PaperPlan::darkFramesUsed)));
        return Stream.concat(
                        used(flatRamps, flats(), Role.FLAT),
                        ofDarks.stream().flatMap(span -> used(darkRamps, span, Role.DARK)))
                .toList();
    }

    private static Stream<BiasRemoval.Used> used(List<Ramp> ramps, FrameRange span, Role role) {
        return ramps.stream()
                .filter(one -> one.frames() >= span.first())
                .map(one -> new BiasRemoval.Used(
                        one, new FrameRange(span.first(), Math.min(span.last(), one.frames())), role));
    }

    private static Optional<FrameRange> span(Stream<int[]> frames) {
        IntSummaryStatistics all = frames.flatMapToInt(IntStream::of).summaryStatistics();
        return all.getCount() == 0 ? Optional.empty() : Optional.of(new FrameRange(all.getMin(), all.getMax()));
    }
}
