package org.flatcorr.fit.exposures;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.FDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.apache.commons.math3.util.MathArrays;
import org.flatcorr.model.Detector;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Spread;
import org.flatcorr.stats.Vectors;

/**
 * How the mean ramps of one lamp level's flats differ in shape. Each flat's steps are taken as fractions of the level's
 * mean steps, less what its own light explains. That needs no response curve: with δ more light a flat is δ further
 * along the same ramp, so its rate r(t) is higher by the fraction δ·(1 + d ln r/d ln t).
 */
final class RampShapes {
    /** A flat whose steps are within this fraction of the others' moves no value by a relevant amount. */
    private static final double NEGLIGIBLE = 2e-4;
    /** The effect of a flat's light on its shape is trusted but for this fraction of it. */
    private static final double LIGHT_DOUBT = 0.3;
    /** A flat stands out if it is this many times further from the median ramp than a typical one, or more in a short ramp. */
    private static final double RATIO = 4;
    /** The chance with which noise alone may make a flat stand out. */
    private static final double CHANCE = 1e-4;

    /** The middle of each step, as a fraction of the time from the reset to the last frame. */
    private final double[] times;

    private final Map<Integer, Double> lights = new HashMap<>();
    private final Map<Integer, double[]> residuals = new HashMap<>();
    /** The rms change of shape for the whole of the light. */
    private final double withLight;

    /** For flats that have these mean steps between the frames of a pattern that is timed from the reset. */
    RampShapes(ReadPattern pattern, List<Integer> flats, IntFunction<double[]> steps) {
        times = IntStream.range(1, pattern.frames())
                .mapToDouble(j -> (pattern.time(j) + pattern.time(j + 1)) / 2 / pattern.time(pattern.frames()))
                .toArray();
        double[] mean = new double[times.length];
        flats.forEach(flat -> residuals.put(flat, steps.apply(flat).clone()));
        flats.forEach(flat -> Vectors.addScaled(mean, residuals.get(flat), 1.0 / flats.size()));
        double[] stretch = new double[times.length];
        Arrays.setAll(stretch, j -> {
            int before = Math.max(0, j - 1);
            int after = Math.min(times.length - 1, j + 1);
            double change = mean[after] / pattern.duration(after + 1, after + 2)
                    - mean[before] / pattern.duration(before + 1, before + 2);
            return 1 + times[j] * change / (times[after] - times[before]) / (mean[j] / pattern.duration(j + 1, j + 2));
        });
        withLight = Math.sqrt(StatUtils.populationVariance(stretch));
        for (int flat : flats) {
            double[] residual = residuals.get(flat);
            Arrays.setAll(residual, j -> residual[j] / mean[j] - 1);
            lights.put(flat, Vectors.dot(residual, stretch) / Vectors.dot(stretch, stretch));
            Vectors.addScaled(residual, stretch, -lights.get(flat));
        }
    }

    /** A flat's light less the level's mean, as a fraction of that. */
    double light(int flat) {
        return lights.get(flat);
    }

    /**
     * By how much a flat's light rises over the ramp, less the others', in %. The error is from the scatter of the steps
     * about that trend, and from the doubt about the flat's light.
     */
    Estimate drift(int flat, List<Integer> others) {
        double[] difference = residuals.get(flat).clone();
        others.forEach(other -> Vectors.addScaled(difference, residuals.get(other), -1.0 / others.size()));
        SimpleRegression line = new SimpleRegression();
        IntStream.range(0, times.length).forEach(j -> line.addData(times[j], difference[j]));
        double light =
                light(flat) - others.stream().mapToDouble(this::light).average().orElse(Double.NaN);
        double doubt = tolerance(light) / Math.sqrt(StatUtils.populationVariance(times));
        return new Estimate(line.getSlope(), Math.hypot(line.getSlopeStdErr(), doubt)).times(1 / Detector.PERCENT);
    }

    /** The one of three or more flats whose shape differs most from the median, if it stands out. */
    Optional<Integer> outlier(List<Integer> flats) {
        Map<Integer, Double> distances = distances(flats);
        double typical =
                Spread.of(flats.stream().mapToDouble(distances::get).toArray()).median();
        double medianLight =
                Spread.of(flats.stream().mapToDouble(this::light).toArray()).median();
        double ratio = Math.max(
                RATIO,
                Math.sqrt(new FDistribution(null, times.length - 1, times.length - 1)
                        .inverseCumulativeProbability(1 - CHANCE)));
        return flats.stream()
                .filter(flat -> distances.get(flat) > Math.max(ratio * typical, tolerance(light(flat) - medianLight)))
                .max(Comparator.comparingDouble(distances::get));
    }

    /** The rms fraction by which each flat's steps differ from the median's. */
    private Map<Integer, Double> distances(List<Integer> flats) {
        double[] median = new double[times.length];
        Arrays.setAll(
                median,
                j -> Spread.of(flats.stream()
                                .mapToDouble(flat -> residuals.get(flat)[j])
                                .toArray())
                        .median());
        return flats.stream()
                .collect(Collectors.toMap(
                        flat -> flat,
                        flat -> MathArrays.distance(residuals.get(flat), median) / Math.sqrt(times.length)));
    }

    private double tolerance(double light) {
        return Math.hypot(NEGLIGIBLE, LIGHT_DOUBT * withLight * light);
    }
}
