package org.flatcorr.stats;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A mean of independent measurements, with weights that sum to one. Errors are propagated for the weights as they are,
 * so they hold for any weights.
 */
public final class WeightedMean {
    /** The error is widened beyond this {@link #tension}, which chance reaches once in 80 times. */
    private static final double SUSPECT_SIGMA = 2.5;

    private final double[] weights;

    /** Weights in proportion to {@code relative}. */
    public WeightedMean(double[] relative) {
        double sum = Arrays.stream(relative).sum();
        weights = Arrays.stream(relative).map(weight -> weight / sum).toArray();
    }

    /**
     * The mean, with its error widened to the scatter if that is significantly more than the errors allow. The parts
     * may share their systematic errors, so those do not average down; if one has none, neither has the mean.
     */
    public Estimate of(List<Estimate> parts) {
        Estimate mean = propagated(parts::get);
        List<Estimate> totals = parts.stream().map(Estimate::withTotalError).toList();
        double widening = tension(totals) > SUSPECT_SIGMA
                ? Math.sqrt(chiSquared(totals) / (known(totals).size() - 1))
                : 1;
        boolean estimated = parts.stream().noneMatch(part -> Double.isNaN(part.systematic()));
        return new Estimate(
                mean.value(),
                mean.error() * widening,
                estimated ? value(i -> parts.get(i).systematic()) : Double.NaN);
    }

    /** The mean of the parts that have a value; NaN if none has. */
    public Estimate propagated(IntFunction<Estimate> parts) {
        double total = 0;
        double sum = 0;
        double variance = 0;
        for (int i = 0; i < weights.length; i++) {
            Estimate part = parts.apply(i);
            if (Double.isFinite(part.value())) {
                total += weights[i];
                sum += weights[i] * part.value();
                variance += weights[i] * weights[i] * part.error() * part.error();
            }
        }
        return new Estimate(sum / total, Math.sqrt(variance) / total);
    }

    /**
     * The mean m of plain numbers x, with the error that their scatter gives: √[n/(n − 1)·Σw²(x − m)²]. Like a
     * propagated error it holds for any weights. Numbers that are not finite are left out, and with fewer than two left
     * the error is NaN.
     */
    public Estimate fromScatter(IntToDoubleFunction parts) {
        double mean = value(parts);
        long count = IntStream.range(0, weights.length)
                .mapToDouble(parts)
                .filter(Double::isFinite)
                .count();
        double error = propagated(i -> new Estimate(parts.applyAsDouble(i), parts.applyAsDouble(i) - mean))
                .error();
        return new Estimate(mean, count < 2 ? Double.NaN : error * Math.sqrt(count / (count - 1.0)));
    }

    /** The mean of plain numbers. */
    public double value(IntToDoubleFunction parts) {
        return propagated(i -> new Estimate(parts.applyAsDouble(i), 0)).value();
    }

    /** How unlikely the parts' scatter is for one true value, as Gaussian standard deviations. */
    public static double tension(List<Estimate> parts) {
        int degrees = known(parts).size() - 1;
        return degrees < 1 ? 0 : Gaussian.significance(chiSquared(parts), degrees);
    }

    /** χ² of the parts that have errors, about their best common value. */
    public static double chiSquared(List<Estimate> parts) {
        List<Estimate> known = known(parts);
        double best = new WeightedMean(known.stream()
                        .mapToDouble(part -> Math.pow(part.error(), -2))
                        .toArray())
                .propagated(known::get)
                .value();
        return known.stream().mapToDouble(part -> Math.pow(part.pull(best), 2)).sum();
    }

    /** The parts that have both a value and an error. */
    public static List<Estimate> known(List<Estimate> parts) {
        return parts.stream()
                .filter(part -> Double.isFinite(part.value()) && part.error() > 0 && Double.isFinite(part.error()))
                .toList();
    }
}
