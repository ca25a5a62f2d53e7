package org.flatcorr.fit.exposures;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flatcorr.model.Detector;
import org.flatcorr.result.section.Consistency;
import org.flatcorr.result.section.ExposureTable;
import org.flatcorr.stats.Estimate;

/** The tests of one lamp level's flats against each other: first of shape and variance, then of pattern. */
final class LevelScreening {
    private final List<Integer> flats;
    private final RampShapes shapes;
    private final PairValues variances;
    private final PairValues centres;
    private final List<Disagreement> faults = new ArrayList<>();
    private final List<List<Integer>> groups;

    LevelScreening(List<Integer> flats, RampShapes shapes, PairValues variances, PairValues centres) {
        this.flats = flats;
        this.shapes = shapes;
        this.variances = variances;
        this.centres = centres;
        List<Integer> left = flats;
        for (Optional<Disagreement> odd = oddOne(left); odd.isPresent(); odd = oddOne(left)) {
            faults.add(odd.get());
            left = without(left, odd.get().flats());
        }
        List<List<Integer>> found = PatternGroups.of(left, centres);
        List<Integer> largest = Collections.max(found, Comparator.comparingInt(List::size));
        groups = found.stream()
                .filter(group -> group.size() > 1 || group.equals(largest))
                .toList();
        found.stream().filter(group -> !group.equals(largest)).forEach(group -> faults.add(pattern(group, largest)));
    }

    /** Single flats that disagree, and groups whose pattern is not that of the largest. */
    List<Disagreement> faults() {
        return faults;
    }

    /** The flats that agree with at least one other, by pattern. */
    List<List<Integer>> groups() {
        return groups;
    }

    /** The first flat against the later ones, in each trait that there are enough flats for. */
    List<Disagreement> firstAgainstLater() {
        int first = flats.get(0);
        List<Integer> later = flats.subList(1, flats.size());
        return later.isEmpty()
                ? List.of()
                : Stream.of(shape(first, later), variance(first, later), pattern(List.of(first), later))
                        .filter(one -> one.gap().error() > 0)
                        .toList();
    }

    /** A flat against the rest of its group. If those are too few or it has none, against all that are in a group. */
    ExposureTable.FlatOffsets offsets(int flat) {
        List<Integer> others = without(
                groups.stream()
                        .filter(group -> group.contains(flat) && group.size() >= Screening.FEWEST)
                        .findFirst()
                        .orElse(groups.stream().flatMap(List::stream).toList()),
                List.of(flat));
        return others.isEmpty()
                ? ExposureTable.FlatOffsets.NONE
                : new ExposureTable.FlatOffsets(
                        (shapes.light(flat)
                                        - others.stream()
                                                .mapToDouble(shapes::light)
                                                .average()
                                                .orElseThrow())
                                / Detector.PERCENT,
                        shapes.drift(flat, others),
                        variances.ofFlat(flat, others),
                        centres.ofFlat(flat, others));
    }

    private Optional<Disagreement> oddOne(List<Integer> left) {
        if (left.size() < Screening.FEWEST) {
            return Optional.empty();
        }
        return shapes.outlier(left)
                .map(flat -> shape(flat, without(left, List.of(flat))))
                .or(() -> left.stream()
                        .map(flat -> variance(flat, without(left, List.of(flat))))
                        .filter(one -> Math.abs(one.gap().pull(0)) >= Consistency.FAILS)
                        .max(Comparator.comparingDouble(
                                one -> Math.abs(one.gap().pull(0)))));
    }

    /** A lamp settles, so if the flats differ gradually the last is nearest the truth, and the fit is off by more. */
    private Disagreement shape(int flat, List<Integer> others) {
        Estimate gap = shapes.drift(flat, others);
        double fromLast = shapes.drift(flats.get(flats.size() - 1), flats).value();
        return new Disagreement(
                List.of(flat),
                Disagreement.Trait.SHAPE,
                gap,
                Math.max(1.0 / flats.size(), Math.abs(fromLast / gap.value())));
    }

    private Disagreement variance(int flat, List<Integer> others) {
        return new Disagreement(
                List.of(flat), Disagreement.Trait.VARIANCE, variances.ofFlat(flat, others), 1.0 / flats.size());
    }

    /** A fit sees the mean of all pairs, and a pair across the two sets has half of the pattern's variance. */
    private Disagreement pattern(List<Integer> some, List<Integer> others) {
        int all = flats.size();
        return new Disagreement(
                some,
                Disagreement.Trait.PATTERN,
                centres.across(some, others).times(2),
                (double) some.size() * (all - some.size()) / (all * (all - 1)));
    }

    private static List<Integer> without(List<Integer> all, List<Integer> some) {
        return all.stream().filter(flat -> !some.contains(flat)).toList();
    }
}
