package org.flatcorr.measure.survey.mend;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flatcorr.measure.survey.FrameAudit;
import org.flatcorr.measure.survey.LevelGroups;
import org.flatcorr.measure.survey.UsableFrames;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.model.time.ReadPattern;

/**
 * One way to go on with flats that have faults: a first frame and read times for all, and for each flat a last frame.
 * Flats that are compared need the same frames. So a fault costs either its flat, or the frames on one side of it in all
 * flats of its lamp level. The way that keeps most information is taken. See "What is used" in docs/input-checks.md.
 */
final class SoundFlats {
    /** What a flat adds through its mean ramp alone, in units of one contrast. */
    private static final double MEAN_RAMP = 0.01;

    /** The ramp fit knows β far less well if it starts over this many frames late. Such a way counts {@link #FAR}. */
    private static final int NEAR = 2;

    private static final double FAR = 0.25;

    private final List<FrameAudit> audits;
    private final FrameNeeds needs;
    private final int first;

    /** By frame number: how many frame times later than stated each is taken to be read. */
    private final double[] delays;

    /** For each flat; 0 for one that is left out. */
    private final int[] lasts;

    private double information;

    private SoundFlats(List<FrameAudit> audits, FrameNeeds needs, int first, double[] delays) {
        this.audits = audits;
        this.needs = needs;
        this.first = first;
        this.delays = delays;
        lasts = new int[audits.size()];
        List<List<Integer>> levels = levels(audits);
        levels.forEach(level -> choose(level, level.equals(levels.get(0))));
    }

    /** The best way that starts at frame {@code earliest} or later; none if no two flats are left. */
    static Optional<SoundFlats> best(List<FrameAudit> audits, FrameNeeds needs, int earliest) {
        int frames = audits.stream().mapToInt(SoundFlats::frames).max().orElseThrow();
        List<double[]> timings = new ArrayList<>();
        for (FrameAudit audit : audits) {
            double[] own = timing(audit, frames);
            if (timings.stream().noneMatch(known -> Arrays.equals(known, own))) {
                timings.add(own);
            }
        }
        return IntStream.concat(
                        IntStream.of(earliest),
                        audits.stream()
                                .flatMap(audit -> audit.faults().stream())
                                .flatMapToInt(fault -> IntStream.of(fault.last(), fault.last() + 1)))
                .filter(first -> first == earliest
                        || (first > earliest
                                && first
                                        <= needs.chosen()
                                                .map(FrameRange::first)
                                                .orElse(frames - UsableFrames.FEWEST + 1)))
                .distinct()
                .sorted()
                .boxed()
                .flatMap(first -> timings.stream().map(timing -> new SoundFlats(audits, needs, first, timing)))
                .filter(way -> Arrays.stream(way.lasts).filter(last -> last > 0).count() >= 2)
                .max(Comparator.comparingDouble(
                        way -> way.information * (way.first - earliest > NEAR && !needs.even() ? FAR : 1)));
    }

    int first() {
        return first;
    }

    /** The last frame to use of a flat; 0 if it is left out. */
    int last(int flat) {
        return lasts[flat];
    }

    /** Whether a flat that is used has other times than its file states. */
    boolean isRetimed(int flat) {
        return IntStream.rangeClosed(1, lasts[flat]).anyMatch(frame -> delays[frame] != 0);
    }

    /** The true times of a flat's frames, up to its last. */
    ReadPattern pattern(int flat) {
        ReadPattern stated = audits.get(flat).curve().ramp().pattern();
        return ReadPattern.of(IntStream.rangeClosed(1, lasts[flat])
                .mapToObj(frame -> Arrays.stream(stated.reads(frame))
                        .map(read -> read + delays[frame])
                        .toArray())
                .toArray(double[][]::new));
    }

    /** Ends a level where its contrasts, times the square of their length, are most: that is the kernel's weight. */
    private void choose(List<Integer> level, boolean brightest) {
        int[] reaches = level.stream().mapToInt(flat -> reach(audits.get(flat))).toArray();
        int rising = level.stream()
                .mapToInt(flat -> audits.get(flat).lastRising())
                .max()
                .orElseThrow();
        Optional<FrameRange> chosen = needs.chosen().filter(range -> brightest);
        int needed = chosen.map(FrameRange::last).orElse(first + UsableFrames.FEWEST - 1);
        double best = 0;
        for (int end : Arrays.stream(reaches).distinct().sorted().toArray()) {
            // The flats that are sound up to this end, or to their own if they are shorter.
            int[] kept = IntStream.range(0, reaches.length)
                    .filter(i -> reaches[i] >= Math.min(Math.max(end, needed), frames(audits.get(level.get(i)))))
                    .filter(i -> reaches[i] > first && end >= Math.min(needed, reaches[i]))
                    .toArray();
            int last =
                    Math.min(Math.min(end, rising), chosen.map(FrameRange::last).orElse(end));
            double length = last - chosen.map(FrameRange::first).orElse(first) + 1;
            // Frames far from the reset say less of the gain there.
            double nearness = (last - first + 1.0) / last;
            double weight =
                    (kept.length - 1 + MEAN_RAMP) * Math.pow(Math.max(1, length), 2) * Math.max(nearness, MEAN_RAMP);
            if (kept.length > 0 && weight >= best) {
                best = weight;
                level.forEach(flat -> lasts[flat] = 0);
                Arrays.stream(kept).forEach(i -> lasts[level.get(i)] = Math.min(end, reaches[i]));
            }
        }
        information += best * Math.pow(audits.get(level.get(0)).curve().rate(), 2);
    }

    /** The last frame up to which a flat is sound, and was read at these times. */
    private int reach(FrameAudit audit) {
        int frame = first;
        while (frame <= frames(audit)
                && (audit.isTimed() ? audit.delay(frame) == delays[frame] : !Double.isNaN(audit.delay(frame)))
                && (!needs.even() || delays[frame] == delays[first])) {
            frame++;
        }
        return frame - 1;
    }

    /** A flat's delays for all frames. One that has none keeps that of the frame before, as far as the next lets it. */
    private static double[] timing(FrameAudit audit, int frames) {
        double[] delays = new double[frames + 1];
        int known = 0;
        for (int frame = 1; frame <= frames; frame++) {
            delays[frame] = delays[known];
            if (frame <= frames(audit) && !Double.isNaN(audit.delay(frame))) {
                delays[frame] = audit.delay(frame);
                for (int between = known + 1; between < frame; between++) {
                    delays[between] += Math.min(0, delays[frame] - delays[known]) * (between - known) / (frame - known);
                }
                known = frame;
            }
        }
        return delays;
    }

    /** The flats' places by lamp level, brightest first. The median rate is used, which no fault moves. */
    private static List<List<Integer>> levels(List<FrameAudit> audits) {
        return new LevelGroups(audits.stream()
                        .mapToDouble(audit ->
                                Math.max(Double.MIN_NORMAL, audit.curve().rate()))
                        .toArray())
                .levels();
    }

    private static int frames(FrameAudit audit) {
        return audit.curve().ramp().frames();
    }
}
