package org.flatcorr.fit.response;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.stats.PenalizedLeastSquares;
import org.flatcorr.stats.Vectors;

/**
 * The least-squares problem of the mean ramps, to first order in each flat's pace κ about a trial solution:
 *
 * <pre>
 * steps of flat e = Δ[F(κ_e·t)] + δ_e·Δ[u·F′(u)] + Δ[reset anomaly] + Δ[change of the clock] + noise
 * </pre>
 *
 * <p>Δ is the change from frame to frame, and δ_e the relative correction to κ_e. Each δ_e concerns one flat, so it is
 * projected out of that flat's steps at once. One flat of the brightest level has none, since it sets the scale of u.
 * See "The response curve" in docs/ramp-fit.md.
 */
final class CurveDesign {
    /**
     * One fit of a vector of steps.
     *
     * @param anomaly A and B of the reset anomaly, for one lamp level after another; no elements without one
     * @param clockChanges those of the clock's terms
     * @param paceChanges δ of each flat
     * @param residuals the steps less the fit, in DN
     */
    record Solution(
            Response curve, double[] anomaly, double[] clockChanges, double[] paceChanges, double[] residuals) {}

    private final StepLayout layout;
    private final int waves;
    private final List<StepNoise.Whitener> whiteners;

    /**
     * Δ[u·F′(u)], what a change of pace does to the steps: plain, and whitened. Then each flat's squared norm of that.
     */
    private final double[] stretch;

    private final double[] whitenedStretch;
    private final double[] stretchSquares;

    /** The steps of each function of the widest basis: plain, and {@link #weighted}. */
    private final List<double[]> plain;

    private final List<double[]> weighted;
    /** What one unit of each of the clock's terms does to the steps. */
    private final List<double[]> clockColumns;

    /**
     * Sets the problem up.
     *
     * @param trial the curve so far, and {@code paces} each flat's κ
     * @param noise for each lamp level
     * @param waves how many a shape with waves has
     * @param clockTerms those of a {@link LampClock} that are to be fitted. The layout's times are that clock's.
     */
    CurveDesign(
            StepLayout layout,
            Response trial,
            double[] paces,
            List<StepNoise> noise,
            int waves,
            List<DoubleUnaryOperator> clockTerms) {
        this.layout = layout;
        this.waves = waves;
        whiteners = IntStream.range(0, layout.levels())
                .mapToObj(level -> new StepNoise.Whitener(noise.get(level), layout.pattern(level)))
                .toList();
        int anchor = layout.flatsOf(StepLayout.BRIGHTEST)[0];
        stretch = layout.stepsOf(1, (flat, time) ->
                        new double[] {flat == anchor ? 0 : paces[flat] * time * trial.slope(paces[flat] * time)})
                .get(0);
        whitenedStretch = whitened(stretch);
        stretchSquares = new double[layout.flats()];
        Arrays.setAll(stretchSquares, flat -> flat == anchor ? 1 : alongStretch(whitenedStretch, flat));
        CurveBasis widest = new CurveBasis(Quantities.MAX_ORDER, waves);
        plain = layout.stepsOf(widest.size(), (flat, time) -> widest.signals(paces[flat] * time));
        weighted = plain.stream().map(this::weighted).toList();
        clockColumns = layout.stepsOf(
                clockTerms.size(),
                (flat, time) -> clockTerms.stream()
                        .mapToDouble(term ->
                                paces[flat] * trial.slope(paces[flat] * time) * term.applyAsDouble(Math.max(0, time)))
                        .toArray());
    }

    StepLayout layout() {
        return layout;
    }

    int waves() {
        return waves;
    }

    /** Steps as independent data of unit variance, less what a change of each flat's pace explains. */
    double[] weighted(double[] steps) {
        double[] out = whitened(steps);
        removeStretch(out, whitenedStretch, paceChanges(out));
        return out;
    }

    /** The problem for a shape's terms. The caller may try any prior on its waves. */
    PenalizedLeastSquares leastSquares(CurveShape shape, boolean withWaves) {
        List<double[]> free = new ArrayList<>(weighted.subList(0, shape.order()));
        anomalyColumns(shape).forEach(column -> free.add(weighted(column)));
        clockColumns.forEach(column -> free.add(weighted(column)));
        return new PenalizedLeastSquares(
                free, withWaves ? weighted.subList(Quantities.MAX_ORDER, weighted.size()) : List.of());
    }

    Solver solver(CurveShape shape) {
        return new Solver(shape);
    }

    /** Fits any number of vectors of steps with one shape. Several threads may use it at once. */
    final class Solver {
        private final CurveBasis basis;
        private final PenalizedLeastSquares problem;
        private final PenalizedLeastSquares.Posterior posterior;

        /** The plain columns in the order of the problem's coefficients: powers, reset anomaly, clock, waves. */
        private final List<double[]> columns;

        private Solver(CurveShape shape) {
            basis = new CurveBasis(shape.order(), shape.waves().isPresent() ? waves : 0);
            problem = leastSquares(shape, basis.waves() > 0);
            posterior = problem.under(
                    shape.waves().map(prior -> prior.widths(waves)).orElse(new double[0]));
            columns = new ArrayList<>(plain.subList(0, shape.order()));
            columns.addAll(anomalyColumns(shape));
            columns.addAll(clockColumns);
            columns.addAll(plain.subList(Quantities.MAX_ORDER, Quantities.MAX_ORDER + basis.waves()));
        }

        CurveBasis basis() {
            return basis;
        }

        Solution solve(double[] steps) {
            double[] all = posterior.solve(problem.project(weighted(steps)));
            double[] residuals = steps.clone();
            for (int k = 0; k < all.length; k++) {
                Vectors.addScaled(residuals, columns.get(k), -all[k]);
            }
            double[] changes = paceChanges(whitened(residuals));
            removeStretch(residuals, stretch, changes);
            return new Solution(
                    new Response(basis, ofCurve(all)),
                    Arrays.copyOfRange(all, basis.order(), all.length - basis.waves() - clockColumns.size()),
                    ofClock(all),
                    changes,
                    residuals);
        }

        /** The χ² that the fit leaves of some steps. */
        double chiSquared(double[] steps) {
            return posterior.chiSquared(problem.project(weighted(steps)));
        }

        /** Independent changes of the curve's coefficients, each of one standard deviation. */
        List<double[]> modes() {
            return posterior.modes().stream().map(this::ofCurve).toList();
        }

        /** The errors of the clock's terms. */
        double[] clockErrors() {
            double[] errors = new double[clockColumns.size()];
            for (double[] mode : errors.length == 0 ? List.<double[]>of() : posterior.modes()) {
                Arrays.setAll(errors, k -> Math.hypot(errors[k], ofClock(mode)[k]));
            }
            return errors;
        }

        /** The degrees of freedom left in each level's residuals. With waves they need not be whole numbers. */
        double[] freedom() {
            double[] freedom = new double[layout.levels()];
            for (int flat = 0; flat < layout.flats(); flat++) {
                for (int i = layout.offset(flat); i < layout.offset(flat + 1); i++) {
                    double ofPace = whitenedStretch[i] * whitenedStretch[i] / stretchSquares[flat];
                    freedom[layout.levelOf(flat)] += 1 - ofPace - posterior.leverage(i);
                }
            }
            return freedom;
        }

        private double[] ofClock(double[] all) {
            int end = all.length - basis.waves();
            return Arrays.copyOfRange(all, end - clockColumns.size(), end);
        }

        /** The coefficients of the powers and the waves, without the others between them. */
        private double[] ofCurve(double[] all) {
            double[] coefficients = Arrays.copyOf(all, basis.size());
            System.arraycopy(all, all.length - basis.waves(), coefficients, basis.order(), basis.waves());
            return coefficients;
        }
    }

    /** The steps of the reset anomaly's two functions, for one lamp level after another. */
    private List<double[]> anomalyColumns(CurveShape shape) {
        if (shape.settlingTime().isEmpty()) {
            return List.of();
        }
        return layout.stepsOf(2 * layout.levels(), (flat, time) -> {
            double[] row = new double[2 * layout.levels()];
            double[] own = shape.anomaly(time - layout.patternOfFlat(flat).time(1));
            System.arraycopy(own, 0, row, 2 * layout.levelOf(flat), own.length);
            return row;
        });
    }

    private double[] whitened(double[] steps) {
        double[] out = steps.clone();
        for (int flat = 0; flat < layout.flats(); flat++) {
            whiteners.get(layout.levelOf(flat)).whiten(out, layout.offset(flat));
        }
        return out;
    }

    /** The δ of each flat that explains most of these steps. */
    private double[] paceChanges(double[] whitenedSteps) {
        double[] changes = new double[layout.flats()];
        Arrays.setAll(changes, flat -> alongStretch(whitenedSteps, flat) / stretchSquares[flat]);
        return changes;
    }

    private double alongStretch(double[] whitenedSteps, int flat) {
        double sum = 0;
        for (int i = layout.offset(flat); i < layout.offset(flat + 1); i++) {
            sum += whitenedSteps[i] * whitenedStretch[i];
        }
        return sum;
    }

    private void removeStretch(double[] steps, double[] column, double[] changes) {
        for (int flat = 0; flat < layout.flats(); flat++) {
            for (int i = layout.offset(flat); i < layout.offset(flat + 1); i++) {
                steps[i] -= changes[flat] * column[i];
            }
        }
    }
}
