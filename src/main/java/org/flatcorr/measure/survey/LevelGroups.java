package org.flatcorr.measure.survey;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sorts flats into lamp levels, by the time that each takes to reach one signal. See "Lamp levels" in docs/ramp-fit.md.
 */
public final class LevelGroups {
    /**
     * The flats of one level differ by at most this fraction. Pixels differ in their non-linearity, so the fixed
     * pattern of flats further apart no longer cancels.
     */
    public static final double TOLERANCE = 0.15;

    private final double[] rates;

    /** Flats are compared half-way up the ramp of {@code brightest}, or at their end if they do not get that far. */
    public LevelGroups(List<LightCurve> flats, LightCurve brightest) {
        this(flats.stream()
                .mapToDouble(flat -> flat.rateUpTo(brightest.rise() / 2))
                .toArray());
    }

    /** For flats of these rates. */
    public LevelGroups(double[] rates) {
        this.rates = rates.clone();
    }

    /** The places of each level's flats in the list, rising. The brightest level comes first. */
    public List<List<Integer>> levels() {
        return split(IntStream.range(0, rates.length)
                .boxed()
                .sorted(Comparator.comparingDouble(flat -> -rates[flat]))
                .toList());
    }

    /** Cuts a list that falls in brightness at its widest gap, until each part is within the tolerance. */
    private List<List<Integer>> split(List<Integer> falling) {
        if (!(rates[falling.get(0)] > (1 + TOLERANCE) * rates[falling.get(falling.size() - 1)])) {
            return List.of(falling.stream().sorted().toList());
        }
        int cut = IntStream.range(1, falling.size())
                .boxed()
                .min(Comparator.comparingDouble(k -> rates[falling.get(k)] / rates[falling.get(k - 1)]))
                .orElseThrow();
        return Stream.concat(
                        split(falling.subList(0, cut)).stream(), split(falling.subList(cut, falling.size())).stream())
                .toList();
    }
}
