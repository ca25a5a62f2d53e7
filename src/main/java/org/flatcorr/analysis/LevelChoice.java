package org.flatcorr.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.measure.ramp.LevelFlats;
import org.flatcorr.measure.ramp.RampDesign;
import org.flatcorr.measure.survey.InputChecks;
import org.flatcorr.measure.survey.LevelGroups;
import org.flatcorr.measure.survey.LightCurve;
import org.flatcorr.measure.survey.Notices;
import org.flatcorr.measure.survey.UsableFrames;
import org.flatcorr.measure.tile.Digitizer;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Ramp;

/** The lamp levels of the ramp fit, and the frames that it uses of each. See "Lamp levels" in docs/ramp-fit.md. */
final class LevelChoice {
    private final List<LightCurve> flats;
    private final FlatSorting sorting;
    private final int firstFrame;
    private final Digitizer digitizer;
    private final Consumer<String> warn;

    private LevelChoice(
            List<LightCurve> flats, FlatSorting sorting, int firstFrame, Digitizer digitizer, Consumer<String> warn) {
        this.flats = flats;
        this.sorting = sorting;
        this.firstFrame = firstFrame;
        this.digitizer = digitizer;
        this.warn = warn;
    }

    /**
     * The levels, brightest first, with the flats' places in {@code checks}. Option range is that of the brightest. The
     * others start with it, and go on to the same signal; or further, if only its length ended it.
     */
    static List<LevelFlats> of(
            OptionValues values, InputChecks checks, FlatSorting sorting, Digitizer digitizer, Notices notices) {
        LevelChoice choice = new LevelChoice(
                checks.flats(), sorting, AnalysisOptions.firstFrame(values), digitizer, notices.warnings());
        List<List<Integer>> groups = new LevelGroups(checks.flats(), checks.brightest()).levels();
        LightCurve leader =
                values.has(AnalysisOptions.RANGE) ? choice.longest(groups.get(0)) : choice.leader(groups.get(0));
        FrameChoice frames = new FrameChoice(values, leader.ramp(), leader, digitizer, notices);
        FrameRange range = frames.range();

        List<LevelFlats> levels = new ArrayList<>(choice.byPattern(groups.get(0), range));
        for (List<Integer> group : groups.subList(1, groups.size())) {
            LightCurve own = choice.leader(group);
            int last = own.lastFrameUpTo(leader.signal(range.last()));
            if (!frames.limitsTheSignal(range)) {
                last = Math.max(last, choice.usable(own).last(0));
            }
            levels.addAll(choice.byPattern(group, new FrameRange(range.first(), Math.max(last, range.last()))));
        }
        frames.account(range);
        for (LevelFlats level : levels) {
            if (!level.range().equals(range)) {
                notices.note(choice.account(level));
            }
        }
        return levels;
    }

    /** The sentence on a level whose frames are not those of the brightest flats. */
    private String account(LevelFlats level) {
        int frames = shortest(level.flats()).frames();
        return "Of "
                + level.flats().stream()
                        .map(flat -> flats.get(flat).ramp().name())
                        .collect(Collectors.joining(", "))
                + ", frames " + level.range().first() + " to " + level.range().last() + " are used"
                + (level.range().last() == frames
                        ? ", where the shortest ends."
                        : ". Later ones pass the signal of the brightest flats, or near saturation.");
    }

    /** The flat that sets the end of a group's range: the one that saturates first, or if none does the longest. */
    private LightCurve leader(List<Integer> group) {
        // Of flats of one length, the brightest saturates first.
        return group.stream()
                .collect(Collectors.groupingBy(this::frames, TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(this::longest)
                .filter(flat -> usable(flat).saturates())
                .min(Comparator.comparingInt(flat -> usable(flat).onset()))
                .orElseGet(() -> longest(group));
    }

    private UsableFrames usable(LightCurve flat) {
        return new UsableFrames(
                flat, flat.ramp().frames(), Math.min(firstFrame, flat.ramp().frames() - 1), digitizer);
    }

    /** The brightest of a group's longest flats. */
    private LightCurve longest(List<Integer> group) {
        return group.stream()
                .map(flats::get)
                .max(Comparator.comparingInt((LightCurve flat) -> flat.ramp().frames())
                        .thenComparingDouble(LightCurve::rate))
                .orElseThrow();
    }

    /** Flats of one brightness whose pixel patterns differ make levels of their own. */
    private List<LevelFlats> byPattern(List<Integer> group, FrameRange range) {
        return sorting.split(group, flats).stream()
                .flatMap(part -> byLength(part, range).stream())
                .toList();
    }

    /**
     * Flats that are compared are cut to the shortest. So a group of unequal lengths is split in two where that keeps
     * more of its information, and its parts likewise.
     */
    private List<LevelFlats> byLength(List<Integer> group, FrameRange range) {
        List<LevelFlats> best = List.of(cutToShortest(group, range));
        for (int frames : group.stream().map(this::frames).distinct().toList()) {
            List<Integer> longer =
                    group.stream().filter(flat -> frames(flat) > frames).toList();
            List<Integer> shorter =
                    group.stream().filter(flat -> frames(flat) <= frames).toList();
            if (!longer.isEmpty()) {
                List<LevelFlats> parts = List.of(cutToShortest(longer, range), cutToShortest(shorter, range));
                best = information(parts) > information(best) ? parts : best;
            }
        }
        if (best.size() > 1) {
            return best.stream()
                    .flatMap(part -> byLength(part.flats(), range).stream())
                    .toList();
        }
        Ramp shortest = shortest(group);
        if (shortest.frames() < Math.min(range.last(), longest(group).ramp().frames())) {
            warn.accept(InputChecks.unequalLengths(shortest));
        }
        return best;
    }

    private LevelFlats cutToShortest(List<Integer> group, FrameRange range) {
        Ramp shortest = shortest(group);
        int last = Math.min(range.last(), shortest.frames());
        if (last - range.first() + 1 < RampDesign.MIN_FRAMES) {
            throw new InputException(Text.format(
                    "%s has only %d frames, and the ramp fit needs %d from frame %d on. Leave it out, or start --range"
                            + " earlier.",
                    shortest.name(), shortest.frames(), RampDesign.MIN_FRAMES, range.first()));
        }
        return new LevelFlats(group, new FrameRange(range.first(), last));
    }

    /** The inverse variance of the kernel goes as the number of contrasts times the square of their length. */
    private static double information(List<LevelFlats> levels) {
        return levels.stream()
                .mapToDouble(level ->
                        (level.flats().size() - 1) * Math.pow(level.range().count(), 2))
                .sum();
    }

    private Ramp shortest(List<Integer> group) {
        return Ramp.shortest(group.stream().map(flat -> flats.get(flat).ramp()).toList());
    }

    private int frames(int flat) {
        return flats.get(flat).ramp().frames();
    }
}
