package org.flatcorr.io.read.header;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.flatcorr.io.read.frame.FlaggedPixels;
import org.flatcorr.io.read.frame.StatedExposure;
import org.flatcorr.io.read.frame.StoredRamp;
import org.flatcorr.io.read.frame.Timing;

/**
 * Makes ramps of a file's planes, with all that its keywords say about them.
 *
 * @param warn takes what the user should know about the file
 */
public record RampHeader(HeaderCards cards, Consumer<String> warn) {
    private static final List<String> INTEGRATIONS = List.of("NINT", "NINTS", "NRAMPS", "NRAMP");

    /** The ramps in the planes of one image, whose third axis has this length. */
    public List<StoredRamp> ofImage(StoredRamp planes, int thirdAxis) {
        int all = planes.frames().size();
        int frames = thirdAxis == all ? rampLength(all) : thirdAxis;
        return ramps(planes, frames, () -> new HeaderTiming(cards, warn).timing(frames, all), Double.NaN);
    }

    /**
     * The ramps in planes that each have a header of their own. These cards are those of the earliest.
     *
     * @param seconds the time in each header, or NaN
     */
    public List<StoredRamp> ofSeparateFrames(StoredRamp planes, double[] seconds) {
        double[] ofFirst = Arrays.copyOf(seconds, rampLength(seconds.length));
        return Timing.tellApart(ofFirst)
                ? ramps(
                        planes,
                        ofFirst.length,
                        () -> Timing.ofSeconds(ofFirst),
                        ofFirst[ofFirst.length - 1] - ofFirst[0])
                : ofImage(planes, seconds.length);
    }

    private List<StoredRamp> ramps(StoredRamp planes, int frames, Supplier<Timing> timing, double span) {
        HeaderReadout array = new HeaderReadout(cards, planes.width(), planes.height());
        HeaderTiming times = new HeaderTiming(cards, warn);
        int all = planes.frames().size();
        if (all % frames != 0) {
            warn.accept("its last " + all % frames + " frames are left out, since they are not a whole ramp of "
                    + cards.quoted("NGROUPS"));
        }
        if (array.holdsSeveralStrips()) {
            warn.accept("each frame holds several strips of the detector (" + cards.quoted("MSTR_RD2")
                    + "), whose edges are not neighbours and which may repeat the same pixels. Choose one with --roi");
        }
        new HeaderValues(cards).warnOfScale(warn);
        StatedExposure exposure = new StatedExposure(
                times.reset(frames, span), array.keywords(), array.guideWindow(), FlaggedPixels.NONE, Optional.empty());
        StoredRamp whole = new StoredRamp(
                planes.name(),
                planes.layout(),
                planes.width(),
                planes.height(),
                planes.frames().subList(0, all - all % frames),
                timing,
                array.readout(),
                HeaderTiming.seconds(cards),
                exposure);
        return striped(whole.cut(frames, "integration", timing));
    }

    /** The frames of each ramp, where the keywords say that so many planes are several ramps one after another. */
    private int rampLength(int planes) {
        int count = INTEGRATIONS.stream().mapToInt(cards::count).max().orElseThrow();
        long groups = cards.count("NGROUPS");
        long[] lengths = LongStream.concat(
                        Stream.of("NREADS", "NFRAMES", "NSAMP")
                                .mapToLong(keyword -> Math.max(1, groups) * cards.count(keyword)),
                        LongStream.of(groups, groups + cards.count("NRESETS")))
                .filter(length -> length > 1)
                .toArray();
        // Teledyne's software writes a file for each ramp of a series, and the missions have an axis for theirs.
        if (count < 2
                || groups == planes
                || groups * cards.count("NREADS") == planes
                || (groups == 0 && Mission.of(cards) != Mission.NONE)) {
            return planes;
        }
        if (Arrays.stream(lengths).anyMatch(length -> length * count == planes)) {
            return planes / count;
        }
        // A series that was stopped early has fewer ramps than it declares.
        boolean several = groups > 1
                && planes >= 2 * groups
                && planes < groups * count
                && cards.count("NREADS") <= 1
                && Arrays.stream(lengths).noneMatch(length -> length == planes);
        return several ? (int) groups : planes;
    }

    /** The integrations of a superstripe exposure visit SSTR_NST parts of the detector in turn. */
    private List<StoredRamp> striped(List<StoredRamp> ramps) {
        int stripes = cards.count("SSTR_NST");
        if (stripes < 2) {
            return ramps;
        }
        // A long exposure is cut into files, and INTSTART numbers the first integration of each.
        int before = Math.max(0, cards.count("INTSTART") - 1);
        List<StoredRamp> marked = new ArrayList<>();
        for (StoredRamp ramp : ramps) {
            int number = (before + marked.size()) % stripes + 1;
            marked.add(ramp.withExposure(ramp.exposure().with(new StatedExposure.Stripe(number, stripes))));
        }
        return marked;
    }
}
