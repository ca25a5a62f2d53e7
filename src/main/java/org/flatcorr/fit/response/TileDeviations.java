package org.flatcorr.fit.response;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.flatcorr.base.Workers;
import org.flatcorr.stats.Spread;
import org.flatcorr.stats.Vectors;

/**
 * How each tile's mean ramps differ from the detector's, once they are scaled to its brightness. The differences are
 * fitted as the detector's ramps are. They average to zero, so however they are smoothed, the detector's curve stays
 * the mean of the tiles'. See "The response curve" in docs/ramp-fit.md.
 */
final class TileDeviations {
    /** The noise and the prior are judged on this many tiles at most. */
    private static final int SAMPLE = 256;

    /** Steps of this fraction of the list, the golden ratio's, never line up in one channel. */
    private static final double STRIDE = (Math.sqrt(5) - 1) / 2;

    /** A tile whose residuals have this many times the median variance is left out of that judgement. */
    private static final double WILD = 10;

    private final StepLayout layout;
    private final IntFunction<double[]> steps;
    private final double[] mean;
    private final List<double[]> sample;
    private final List<StepNoise> noise;

    /**
     * Measures the noise of a tile's ramps.
     *
     * @param mean the mean of {@code steps} over the {@code good} tiles, through which {@code detector} was fitted
     * @param shot the shot noise of a typical tile, for each level
     */
    TileDeviations(
            StepLayout layout,
            int[] good,
            IntFunction<double[]> steps,
            double[] mean,
            DetectorCurve detector,
            List<StepNoise> shot) {
        this.layout = layout;
        this.steps = steps;
        this.mean = mean;
        CurveDesign.Solver loose = detector.design(shot, List.of()).solver(WaveSearch.loose(detector.topSignal()));
        List<double[]> drawn = IntStream.range(0, Math.min(SAMPLE, good.length))
                .map(k -> good.length <= SAMPLE ? k : (int) (k * STRIDE % 1 * good.length))
                .mapToObj(k -> deviation(good[k]))
                .toList();
        List<double[]> residuals =
                drawn.stream().map(one -> loose.solve(one).residuals()).toList();
        double[] squares =
                residuals.stream().mapToDouble(r -> Vectors.dot(r, r)).toArray();
        double limit = WILD * Spread.of(squares.clone()).median();
        int[] tame = IntStream.range(0, squares.length)
                .filter(k -> squares[k] <= limit)
                .toArray();
        sample = Arrays.stream(tame).mapToObj(drawn::get).toList();

        // Taking off the mean of N tiles leaves (N − 1)/N of their noise.
        double independent = tame.length * (1 - 1.0 / good.length);
        double[] freedom = Vectors.scaled(loose.freedom(), independent);
        noise = IntStream.range(0, layout.levels())
                .mapToObj(level -> freedom[level] < 1
                        ? shot.get(level)
                        : shot.get(level)
                                .raisedTo(parts(residuals, tame, level), freedom[level], layout.pattern(level)))
                .toList();
    }

    /** The noise of a typical tile's ramp that the other tiles do not share, for each level. */
    List<StepNoise> noise() {
        return noise;
    }

    /** A tile's signal over the detector's, in the brightest flats. */
    double scale(int tile) {
        return scale(steps.apply(tile));
    }

    /** A tile's steps less the detector's scaled ones, in DN. */
    double[] deviation(int tile) {
        double[] own = steps.apply(tile);
        Vectors.addScaled(own, mean, -scale(own));
        return own;
    }

    /** The solver of the deviations. It has the detector's free terms, and waves if the tiles demand their own. */
    CurveDesign.Solver solver(DetectorCurve detector, CurveLimits limits, Workers workers) {
        CurveDesign design = detector.design(noise, List.of());
        CurveShape smooth = detector.shape().with(Optional.empty());
        WaveSearch search = new WaveSearch(design, sample, detector.topSignal());
        if (limits.waves() && search.isRough(smooth)) {
            WaveSearch.ScoredPrior found = search.best(smooth, workers);
            if (found.score() + ShapeChoice.PRICE < search.score(smooth)) {
                return design.solver(smooth.with(Optional.of(found.prior())));
            }
        }
        return design.solver(smooth);
    }

    private double scale(double[] own) {
        return Arrays.stream(layout.mean(own, StepLayout.BRIGHTEST)).sum()
                / Arrays.stream(layout.mean(mean, StepLayout.BRIGHTEST)).sum();
    }

    private List<double[]> parts(List<double[]> residuals, int[] chosen, int level) {
        return Arrays.stream(chosen)
                .boxed()
                .flatMap(
                        k -> Arrays.stream(layout.flatsOf(level)).mapToObj(flat -> layout.part(residuals.get(k), flat)))
                .toList();
    }
}
