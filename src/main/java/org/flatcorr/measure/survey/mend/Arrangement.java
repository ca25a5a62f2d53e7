package org.flatcorr.measure.survey.mend;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.measure.survey.FrameAudit;
import org.flatcorr.measure.survey.FrameFault;
import org.flatcorr.measure.survey.LightCurve;
import org.flatcorr.measure.survey.Notices;
import org.flatcorr.measure.survey.SampleImage;
import org.flatcorr.measure.survey.TimeDirection;
import org.flatcorr.measure.survey.UsableFrames;
import org.flatcorr.ramp.Polarity;

/** The exposures as single ramps that run forwards, whatever their cubes hold. */
record Arrangement(List<LightCurve> flats, List<LightCurve> darks) {
    /** A flat rises or falls for certain if its steps are this many times their noise. */
    private static final double SIGMAS = 10;

    /** Two ramps of one cube may differ in their light by this share. */
    private static final double LAMP = 0.2;

    /** Mends the polarity, the ramps in a cube, and the order of frames. */
    static Arrangement of(List<LightCurve> flats, List<LightCurve> darks, Notices notices) {
        // The reader takes the polarity from the first and last frame alone, and either may be spoilt.
        List<LightCurve> rising = flats.stream().map(Arrangement::rising).toList();
        Arrangement given = new Arrangement(rising, darks);
        Arrangement single = (rising.equals(flats) ? given : given.withDarksLikeFlats()).split(notices);
        Arrangement forwards = single.forwards(notices);
        if (!rising.equals(flats) && forwards.equals(single)) {
            notices.warn("Most steps of "
                    + RampViews.names(flats.stream()
                            .filter(flat -> !rising.contains(flat))
                            .toList())
                    + " run against the polarity that was given or detected, so the opposite one is used. Option"
                    + " --polarity states it.");
        }
        return forwards;
    }

    private static LightCurve rising(LightCurve flat) {
        if (flat.rate() > SIGMAS * flat.noise()) {
            return flat;
        }
        LightCurve inverted = RampViews.inverted(flat);
        return inverted.rate() > SIGMAS * inverted.noise() ? inverted : flat;
    }

    private Arrangement withDarksLikeFlats() {
        Polarity polarity = Collections.max(flats, Comparator.comparingDouble(LightCurve::rate))
                .ramp()
                .polarity();
        return new Arrangement(
                flats,
                darks.stream()
                        .map(dark -> dark.ramp().polarity() == polarity ? dark : RampViews.inverted(dark))
                        .toList());
    }

    /** Darks do not show their direction. They are turned round if all the flats are. */
    private Arrangement forwards(Notices notices) {
        List<LightCurve> backwards = flats.stream()
                .filter(flat -> TimeDirection.isReversed(flat, flats, darks))
                .toList();
        if (backwards.isEmpty()) {
            return this;
        }
        boolean all = backwards.size() == flats.size();
        notices.warn(TimeDirection.finding(RampViews.names(backwards))
                + (all
                        ? " All exposures were turned round, as --reverse-frames does. Give that option, or leave it out if you did."
                        : " They were turned round, as --reverse-frames does for all files."));
        notices.note((all ? "All exposures" : RampViews.names(backwards))
                + ": frames are counted from the end of the file.");
        return new Arrangement(
                        flats.stream()
                                .map(flat -> backwards.contains(flat) ? rising(RampViews.reversed(flat)) : flat)
                                .toList(),
                        all ? darks.stream().map(RampViews::reversed).toList() : darks)
                .withDarksLikeFlats();
    }

    /** Darks hardly show a reset. They are cut as the flats are, if their length is a multiple of the flats' ramps. */
    private Arrangement split(Notices notices) {
        List<LightCurve> single = new ArrayList<>();
        int found = 0;
        for (LightCurve flat : flats) {
            int length = rampLength(flat);
            single.addAll(cut(flat, length, notices));
            found = length < flat.ramp().frames() ? length : found;
        }
        int length = found;
        return found == 0
                ? this
                : new Arrangement(
                        single,
                        darks.stream()
                                .flatMap(dark -> dark.ramp().frames() % length == 0
                                        ? cut(dark, length, notices).stream()
                                        : Stream.of(dark))
                                .toList());
    }

    private static List<LightCurve> cut(LightCurve cube, int length, Notices notices) {
        int frames = cube.ramp().frames();
        if (length == frames) {
            return List.of(cube);
        }
        int rest = frames % length;
        int count = frames / length + (2 * rest > length && rest >= UsableFrames.FEWEST ? 1 : 0);
        String name = cube.ramp().name();
        notices.warn(name + " holds several ramps, which its header does not say: the second starts at frame "
                + (length + 1) + ". It was cut into ramps of " + length + " frames, as --ramp-length " + length
                + " does."
                + (count * length < frames ? " The last " + rest + " frames are left out." : ""));
        return IntStream.range(0, count)
                .mapToObj(k -> RampViews.part(
                        cube,
                        name + " (ramp " + (k + 1) + ")",
                        k * length,
                        cube.ramp().pattern().slice(1, Math.min(length, frames - k * length))))
                .toList();
    }

    /** The period after which a flat starts again and again from where it first did; all its frames if it has none. */
    private static int rampLength(LightCurve flat) {
        int frames = flat.ramp().frames();
        // The first frame of each ramp may hold the charge of the one before.
        int base = Math.max(2, flat.sample().first());
        boolean falls = IntStream.range(base, frames).anyMatch(j -> flat.rate(j, j + 1) < -flat.rate());
        if (!falls || !flat.ramp().pattern().isPeriodic() || !(flat.rate() > SIGMAS * flat.noise())) {
            return frames;
        }
        int length = IntStream.range(Math.max(base + 1, 4), frames - base)
                .filter(period -> IntStream.iterate(period, k -> k + base < frames, k -> k + period)
                        .allMatch(shift -> startsAgain(flat, base, shift)))
                .findFirst()
                .orElse(frames);
        // Values that wrap around come back to their start too.
        boolean wraps = length < frames
                && FrameAudit.of(flat).faults().stream()
                        .anyMatch(fault -> fault.flaw() == FrameFault.Flaw.WRAPPED && fault.first() <= length + base);
        return wraps ? frames : length;
    }

    private static boolean startsAgain(LightCurve flat, int base, int shift) {
        double step = SampleImage.change(flat.sample(), base, base + 1).level();
        double again = SampleImage.change(flat.sample(), base + shift, base + shift + 1)
                .level();
        return step > flat.rate() * flat.duration(base, base + 1) / 2
                && Math.abs(again / step - 1) < LAMP
                && Math.abs(SampleImage.change(flat.sample(), base, base + shift)
                                .level())
                        < step / 2;
    }
}
