package org.flatcorr.analysis;

import java.util.Comparator;
import java.util.List;
import org.flatcorr.fit.exposures.Screening;
import org.flatcorr.measure.survey.LightCurve;
import org.flatcorr.ramp.Ramp;

/**
 * Which flats the ramp fit uses, and which of them share a pixel pattern and so may be compared. See "Exposures" in
 * docs/systematics.md.
 */
record FlatSorting(List<List<Ramp>> groups) {
    /** All flats, taken to agree. */
    static FlatSorting together(List<Ramp> flats) {
        return new FlatSorting(List.of(flats));
    }

    static FlatSorting of(Screening screening) {
        return new FlatSorting(screening.groups().stream()
                .map(group -> group.stream().map(screening.plan().flats()::get).toList())
                .toList());
    }

    List<Ramp> used() {
        return groups.stream().flatMap(List::stream).toList();
    }

    /** Some of the used {@code flats}, given by their places, cut into their groups. The largest comes first. */
    List<List<Integer>> split(List<Integer> places, List<LightCurve> flats) {
        return groups.stream()
                .map(group -> places.stream()
                        .filter(place -> group.contains(flats.get(place).ramp()))
                        .toList())
                .filter(part -> !part.isEmpty())
                .sorted(Comparator.comparingInt(part -> -part.size()))
                .toList();
    }
}
