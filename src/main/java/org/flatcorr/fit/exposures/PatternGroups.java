package org.flatcorr.fit.exposures;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.result.section.Consistency;

/**
 * Sorts flats into groups that share one pixel pattern. A pattern that two flats do not share only ever raises the
 * kernel's centre in their difference. So a set is cut in two where the pairs across the cut exceed those within, and
 * each part is then tried in the same way.
 */
final class PatternGroups {
    private final PairValues centres;

    private PatternGroups(PairValues centres) {
        this.centres = centres;
    }

    /**
     * The groups, in the order of their first flats. A flat that has a pattern of its own is alone in its group. So is
     * each flat of a group that does not agree within itself as well as another does.
     */
    static List<List<Integer>> of(List<Integer> flats, PairValues centres) {
        List<List<Integer>> groups = new PatternGroups(centres).split(flats);
        return groups.stream()
                .flatMap(group -> groups.stream()
                                .anyMatch(other -> !other.equals(group)
                                        && centres.apart(group, other).pull(0) >= Consistency.FAILS)
                        ? group.stream().map(List::of)
                        : Stream.of(group))
                .sorted(Comparator.comparingInt(group -> group.get(0)))
                .toList();
    }

    private List<List<Integer>> split(List<Integer> flats) {
        if (flats.size() < Screening.FEWEST) {
            return List.of(flats);
        }
        Set<Integer> side = bestSide(flats);
        if (sigmas(side, flats) < Consistency.FAILS) {
            return List.of(flats);
        }
        return Stream.of(true, false)
                .flatMap(inside ->
                        split(flats.stream()
                                        .filter(flat -> side.contains(flat) == inside)
                                        .toList())
                                .stream())
                .toList();
    }

    /** Starts from the best single flat or cut in time, and moves one flat at a time across while that is better. */
    private Set<Integer> bestSide(List<Integer> flats) {
        Comparator<Set<Integer>> bySigmas = Comparator.comparingDouble(side -> sigmas(side, flats));
        Set<Integer> best = Stream.concat(
                        flats.stream().map(Set::of),
                        IntStream.range(2, flats.size() - 1).mapToObj(cut -> Set.copyOf(flats.subList(0, cut))))
                .max(bySigmas)
                .orElseThrow();
        while (true) {
            Set<Integer> from = best;
            best = flats.stream().map(flat -> moved(flat, from)).max(bySigmas).orElseThrow();
            if (bySigmas.compare(best, from) <= 0) {
                return from;
            }
        }
    }

    private static Set<Integer> moved(int flat, Set<Integer> side) {
        Set<Integer> other = new HashSet<>(side);
        if (!other.remove(flat)) {
            other.add(flat);
        }
        return other;
    }

    private double sigmas(Set<Integer> side, List<Integer> flats) {
        double pull = centres.across(
                        side,
                        flats.stream().filter(flat -> !side.contains(flat)).toList())
                .pull(0);
        return Double.isNaN(pull) ? Double.NEGATIVE_INFINITY : pull;
    }
}
