package org.flatcorr.fit.exposures;

import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import org.flatcorr.measure.pairs.FlatPair;
import org.flatcorr.measure.pairs.PairMoments;
import org.flatcorr.measure.pairs.PairProbe;
import org.flatcorr.model.Detector;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Spread;
import org.flatcorr.stats.WeightedMean;

/**
 * One number that was measured in the differences of pairs of flats, pooled over the detector, and the comparisons
 * between flats that it allows.
 */
final class PairValues {
    /** The baseline's ten lags add this much to the variance of a product at zero lag. */
    private static final double WITH_BASELINE = 1.1;
    /**
     * The response bends, so these values change with a flat's light: by about this fraction of themselves for the whole
     * of it. That much of a gap is no sign of a fault.
     */
    private static final double CENTRE_WITH_LIGHT = 0.25;

    private static final double VARIANCE_WITH_LIGHT = 0.12;

    private final Map<FlatPair, Estimate> values;
    /** The change of a flat's value that its light may explain. */
    private final IntToDoubleFunction fromLight;

    private PairValues(Map<FlatPair, Estimate> values, IntToDoubleFunction fromLight) {
        this.values = values;
        this.fromLight = fromLight;
    }

    /**
     * The covariance between the halves of the ramp, for one flat, in ppm/e. It is the centre of the kernel [K²a] less
     * 2β, plus half the variance of any pattern that the two flats do not share.
     *
     * @param light a flat's light less its level's mean, as a fraction of that
     */
    static PairValues centres(PairProbe.PairMeasurement measured, int[] tiles, IntToDoubleFunction light) {
        Map<FlatPair, Estimate> values = pooled(
                measured,
                tiles,
                m -> new Estimate(m.between(), Math.sqrt((double) m.early() * m.late())).times(0.5 / Detector.PPM));
        double typical = Spread.of(
                        values.values().stream().mapToDouble(Estimate::value).toArray())
                .median();
        return new PairValues(values, flat -> CENTRE_WITH_LIGHT * Math.min(0, typical) * light.applyAsDouble(flat));
    }

    /**
     * The logarithm of the variance per unit of signal, in %. It is that of the first half less the second, in which any
     * pattern cancels.
     */
    static PairValues variances(PairProbe.PairMeasurement measured, int[] tiles, IntToDoubleFunction light) {
        Map<FlatPair, Estimate> values = pooled(measured, tiles, m -> {
            double variance = (m.early() + m.late() - 2.0 * m.between()) / m.inverseSignals();
            return new Estimate(variance, Math.sqrt(2) * variance);
        });
        values.replaceAll(
                (pair, v) -> new Estimate(Math.log(v.value()), v.error() / v.value()).times(1 / Detector.PERCENT));
        return new PairValues(values, flat -> VARIANCE_WITH_LIGHT * light.applyAsDouble(flat) / Detector.PERCENT);
    }

    /** The pairs between the two sets of flats less the pairs within either; NaN if one kind is missing. */
    Estimate across(Collection<Integer> some, Collection<Integer> others) {
        Set<Integer> one = Set.copyOf(some);
        Set<Integer> other = Set.copyOf(others);
        return gap(
                pair -> joins(pair, one, other) || joins(pair, other, one),
                pair -> joins(pair, one, one) || joins(pair, other, other));
    }

    /** The pairs within the first set less those within the second. */
    Estimate apart(Collection<Integer> some, Collection<Integer> others) {
        return gap(pair -> joins(pair, some, some), pair -> joins(pair, others, others));
    }

    /** One flat's own value less that of the others. A pair has the mean of its two flats'. */
    Estimate ofFlat(int flat, Collection<Integer> others) {
        return across(List.of(flat), others).times(2);
    }

    private static boolean joins(FlatPair pair, Collection<Integer> earlier, Collection<Integer> later) {
        return earlier.contains(pair.earlier()) && later.contains(pair.later());
    }

    /**
     * The mean of some pairs less that of others. The noise of two pairs that share a flat has a correlation of ¼.
     * So half of a pair's variance is its own, and a quarter belongs to each of its flats.
     */
    private Estimate gap(Predicate<FlatPair> plus, Predicate<FlatPair> minus) {
        long added = values.keySet().stream().filter(plus).count();
        long taken = values.keySet().stream().filter(minus).count();
        if (added == 0 || taken == 0) {
            return new Estimate(Double.NaN, Double.NaN);
        }
        double gap = 0;
        double ofPairs = 0;
        double ofLight = 0;
        Map<Integer, Double> ofFlats = new TreeMap<>();
        for (Map.Entry<FlatPair, Estimate> entry : values.entrySet()) {
            FlatPair pair = entry.getKey();
            double weight = plus.test(pair) ? 1.0 / added : minus.test(pair) ? -1.0 / taken : 0;
            double noise = weight * entry.getValue().error();
            gap += weight * entry.getValue().value();
            ofPairs += noise * noise;
            ofLight += weight * (fromLight.applyAsDouble(pair.earlier()) + fromLight.applyAsDouble(pair.later())) / 2;
            ofFlats.merge(pair.earlier(), noise, Double::sum);
            ofFlats.merge(pair.later(), noise, Double::sum);
        }
        double shared =
                ofFlats.values().stream().mapToDouble(noise -> noise * noise).sum();
        return new Estimate(gap, Math.sqrt(ofPairs / 2 + shared / 4 + ofLight * ofLight));
    }

    /** Means over the tiles, given the value in one and the error of one of its pixels. Bright tiles count for more. */
    private static Map<FlatPair, Estimate> pooled(
            PairProbe.PairMeasurement measured, int[] tiles, Function<PairMoments, Estimate> inTile) {
        Map<FlatPair, Estimate> values = new LinkedHashMap<>();
        for (int k = 0; k < measured.pairs().size(); k++) {
            int pair = k;
            List<PairMoments> moments = Arrays.stream(tiles)
                    .mapToObj(tile -> measured.moments()[tile][pair])
                    .filter(m -> m.pixels() > 0)
                    .toList();
            Estimate mean = new WeightedMean(moments.stream()
                            .mapToDouble(m -> m.pixels() / Math.pow(m.inverseSignals(), 2))
                            .toArray())
                    .propagated(i -> {
                        Estimate own = inTile.apply(moments.get(i));
                        return new Estimate(
                                own.value(),
                                own.error()
                                        * Math.sqrt(
                                                WITH_BASELINE / moments.get(i).pixels()));
                    });
            if (mean.error() > 0) {
                values.put(measured.pairs().get(k), mean);
            }
        }
        return values;
    }
}
