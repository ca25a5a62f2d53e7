package org.flatcorr.fit.response;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.exception.MathIllegalArgumentException;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.optim.univariate.UnivariatePointValuePair;
import org.flatcorr.base.Workers;
import org.flatcorr.stats.PenalizedLeastSquares;
import org.flatcorr.stats.Vectors;

/**
 * Finds the prior on the waves under which some mean ramps are likeliest (empirical Bayes). See "The response curve" in
 * docs/ramp-fit.md.
 */
final class WaveSearch {
    /** The values of ν that are tried. */
    private static final double[] STEEPNESSES = {2, 3, 8};

    /** Corner frequencies run from this up to the highest wave's, in steps of this factor. */
    private static final double LOWEST_CORNER = 2;

    private static final double CORNER_STEP = 2;

    /** The amplitude lies between these fractions of the whole signal, and is found to a factor of about exp(0.3). */
    private static final double LEAST = 1e-8;

    private static final double MOST = 1;
    private static final double PRECISION = 0.15;
    private static final int MAX_TRIALS = 100;

    /** The width of the long waves in the {@link #loose} shape, over the whole signal. No detector's slope varies more. */
    private static final double LOOSE = 0.03;

    /**
     * Above this frequency the loose waves fall off. Otherwise those that are too fine for a bright level's steps would
     * take up the differences between its flats, and so hide their noise.
     */
    private static final double LOOSE_CORNER = 16;

    /**
     * Waves are tried if they take up this many σ more χ² than chance gives, and {@link #ROUGH_RATIO} times as much.
     */
    private static final double ROUGH_SIGMAS = 2.5;

    /** The noise is not known well enough for a smaller excess to count, however many tiles show it. */
    private static final double ROUGH_RATIO = 1.3;

    /** A prior and its score: −2·ln of the marginal likelihood, up to a constant. */
    record ScoredPrior(WavePrior prior, double score) {}

    private final CurveDesign design;
    private final List<double[]> ramps;
    private final double signal;
    private final double looseChiSquared;
    private final double looseFreedom;

    /** For vectors of steps that are independent draws from the prior, in ramps that reach {@code signal} DN. */
    WaveSearch(CurveDesign design, List<double[]> ramps, double signal) {
        this.design = design;
        this.ramps = ramps;
        this.signal = signal;
        CurveDesign.Solver loose = design.solver(loose(signal));
        looseChiSquared = ramps.stream().mapToDouble(loose::chiSquared).sum();
        looseFreedom = Arrays.stream(loose.freedom()).sum();
    }

    /** A shape that follows whatever the flats of a level have in common, so that its residuals are pure noise. */
    static CurveShape loose(double signal) {
        return CurveShape.polynomial(2).with(Optional.of(new WavePrior(LOOSE * signal, LOOSE_CORNER, 2)));
    }

    /** The degrees of freedom behind the estimate of the noise. */
    double noiseFreedom() {
        return looseFreedom * ramps.size();
    }

    /** Whether the ramps depart enough from a shape without waves to make a search worth its time. */
    boolean isRough(CurveShape smooth) {
        CurveDesign.Solver solver = design.solver(smooth);
        double excess = ramps.stream().mapToDouble(solver::chiSquared).sum() - looseChiSquared;
        double freedom = (Arrays.stream(solver.freedom()).sum() - looseFreedom) * ramps.size();
        return freedom > 0 && excess > Math.max(ROUGH_RATIO * freedom, freedom + ROUGH_SIGMAS * Math.sqrt(2 * freedom));
    }

    /** The score of a shape as it is. */
    double score(CurveShape shape) {
        return score(design, shape, ramps);
    }

    /** The same for any design and ramps. */
    static double score(CurveDesign design, CurveShape shape, List<double[]> ramps) {
        PenalizedLeastSquares problem = design.leastSquares(shape, shape.waves().isPresent());
        return score(
                problem,
                projections(design, problem, ramps),
                shape.waves().map(prior -> prior.widths(design.waves())).orElse(new double[0]));
    }

    /** The best prior for waves beside a shape's other terms. */
    ScoredPrior best(CurveShape shape, Workers workers) {
        PenalizedLeastSquares problem = design.leastSquares(shape, true);
        List<PenalizedLeastSquares.Projection> data = projections(design, problem, ramps);
        List<WavePrior> spectra = new ArrayList<>();
        for (double steepness : STEEPNESSES) {
            for (double corner = LOWEST_CORNER; corner < CurveBasis.frequency(design.waves()); corner *= CORNER_STEP) {
                spectra.add(new WavePrior(signal, corner, steepness));
            }
        }
        ScoredPrior[] found = new ScoredPrior[spectra.size()];
        workers.forEach(found.length, (i, worker) -> found[i] = bestAmplitude(problem, data, spectra.get(i)));
        return Collections.min(List.of(found), Comparator.comparingDouble(ScoredPrior::score));
    }

    private ScoredPrior bestAmplitude(
            PenalizedLeastSquares problem, List<PenalizedLeastSquares.Projection> data, WavePrior spectrum) {
        double[] widths = spectrum.widths(design.waves());
        UnivariatePointValuePair best = new BrentOptimizer(1e-6, PRECISION)
                .optimize(
                        new UnivariateObjectiveFunction(
                                log -> score(problem, data, Vectors.scaled(widths, Math.exp(log)))),
                        // At the low end the score is flat, so the search starts near the other.
                        new SearchInterval(Math.log(LEAST), Math.log(MOST), Math.log(LOOSE)),
                        GoalType.MINIMIZE,
                        new MaxEval(MAX_TRIALS));
        return new ScoredPrior(
                new WavePrior(signal * Math.exp(best.getPoint()), spectrum.corner(), spectrum.steepness()),
                best.getValue());
    }

    private static List<PenalizedLeastSquares.Projection> projections(
            CurveDesign design, PenalizedLeastSquares problem, List<double[]> ramps) {
        return ramps.stream()
                .map(steps -> problem.project(design.weighted(steps)))
                .toList();
    }

    /** A prior so wide that rounding hides the noise is ruled out. */
    private static double score(
            PenalizedLeastSquares problem, List<PenalizedLeastSquares.Projection> data, double[] widths) {
        try {
            PenalizedLeastSquares.Posterior posterior = problem.under(widths);
            return data.stream().mapToDouble(posterior::chiSquared).sum() + data.size() * posterior.occamPenalty();
        } catch (MathIllegalArgumentException e) {
            return Float.MAX_VALUE;
        }
    }
}
