package org.flatcorr.fit.response;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.optim.univariate.UnivariatePointValuePair;
import org.flatcorr.model.time.ReadPattern;

/**
 * Looks in the mean ramps for the mark of traps: a current that falls off after the reset, and then levels out. As in
 * {@link ShapeChoice}, each term has a price. See "Drift and trapping" in docs/systematics.md.
 */
final class TrapSearch {
    /** Anything faster, in units of the first step, is a reset anomaly. */
    private static final double FASTEST = 1;
    /** Anything slower, as a fraction of the ramp, is a drift or a curvature. */
    private static final double SLOWEST = 0.5;
    /** The time constant is found to about this fraction, before the fit refines it. */
    private static final double PRECISION = 0.01;
    /** Traps have a share and a time constant. They cost less than a reset anomaly, which each level has for itself. */
    private static final double TERMS = 1.5;
    /** The brightest level needs this many steps. */
    private static final int FEWEST_STEPS = 9;

    private record TrapTrial(CurveShape shape, LampClock clock, double score) {}

    private final DetectorCurve fit;
    private final List<StepNoise> noise;
    private final ReadPattern pattern;

    /** Searches about a fit whose shape has been chosen. The noise must hold no misfit. */
    TrapSearch(StepLayout layout, DetectorCurve fit, List<StepNoise> noise) {
        this.fit = fit;
        this.noise = noise;
        pattern = layout.pattern(StepLayout.BRIGHTEST);
    }

    /** For several lamp levels: the fit with traps, if they pay for themselves beside its shape or a simpler one. */
    Optional<DetectorCurve> betweenLevels(CurveLimits limits) {
        double without = fit.score(fit.shape(), fit.clock(), noise)
                + ShapeChoice.PRICE * fit.shape().terms();
        return best(Stream.of(
                        CurveShape.polynomial(limits.order().orElse(ShapeChoice.USUAL_ORDER)),
                        fit.shape().settlingIn(OptionalDouble.empty()),
                        fit.shape()))
                .filter(trial -> trial.score + ShapeChoice.PRICE * TERMS < without)
                .map(trial -> fit.refitted(trial.clock, trial.shape, noise));
    }

    /** For one lamp level: traps on a plain cubic, if that follows the ramps better than the fit's further bends. */
    Optional<ResponseFit.TrapReading> inPlaceOfBends() {
        CurveShape cubic = CurveShape.polynomial(ShapeChoice.USUAL_ORDER)
                .settlingIn(fit.shape().settlingTime());
        if (fit.shape().terms() <= cubic.terms()) {
            return Optional.empty();
        }
        double own = fit.score(fit.shape(), fit.clock(), noise)
                + ShapeChoice.PRICE * fit.shape().terms();
        return best(Stream.of(cubic)).filter(trial -> trial.score < own).map(trial -> {
            DetectorCurve rival = fit.refitted(trial.clock, cubic, noise);
            return new ResponseFit.TrapReading(rival.clock().trap().orElseThrow(), rival.curve());
        });
    }

    private Optional<TrapTrial> best(Stream<CurveShape> shapes) {
        boolean longEnough = pattern.frames() > FEWEST_STEPS
                && SLOWEST * pattern.time(pattern.frames()) > FASTEST * pattern.duration(1, 2);
        return longEnough
                ? shapes.distinct().map(this::withBestTime).min(Comparator.comparingDouble(TrapTrial::score))
                : Optional.empty();
    }

    private TrapTrial withBestTime(CurveShape shape) {
        UnivariatePointValuePair best = new BrentOptimizer(PRECISION, PRECISION)
                .optimize(
                        new UnivariateObjectiveFunction(
                                time -> fit.score(shape, fit.clock().withTrap(time, 0), noise)),
                        new SearchInterval(FASTEST * pattern.duration(1, 2), SLOWEST * pattern.time(pattern.frames())),
                        GoalType.MINIMIZE,
                        MaxEval.unlimited());
        double sigmas = Math.sqrt(Math.max(0, fit.score(shape, fit.clock(), noise) - best.getValue()));
        return new TrapTrial(
                shape,
                fit.clock().withTrap(best.getPoint(), sigmas),
                best.getValue() + ShapeChoice.PRICE * shape.terms());
    }
}
