package org.flatcorr.fit.response;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.flatcorr.model.time.ReadPattern;

/** Looks in the mean ramps for the mark of traps: a current that falls off after the reset, and then levels out. */
final class TrapSearch {
    /** Anything faster, in units of the first step, is a reset anomaly. */
    private static final double FASTEST = 1;
    /** Anything slower, as a fraction of the ramp, is a drift or a curvature. */
    private static final double SLOWEST = 0.5;
    /** The time constant is found to about this fraction. */
    private static final double PRECISION = 0.002;
    /** A faster bend that is left free during the search has this time constant, in units of the first step. */
    private static final double ANOMALY_TIME = 0.6;
    /** The search needs this many degrees of freedom in the residuals. */
    private static final int FEWEST = 8;

    private final DetectorCurve fit;
    private final List<StepNoise> noise;
    private final double firstStep;
    private final double duration;

    /** Searches about a fit that has no traps yet. */
    TrapSearch(StepLayout layout, DetectorCurve fit, List<StepNoise> noise) {
        this.fit = fit;
        this.noise = noise;
        ReadPattern pattern = layout.pattern(StepLayout.BRIGHTEST);
        firstStep = pattern.duration(1, 2);
        duration = pattern.time(pattern.frames());
    }

    /**
     * For several lamp levels: the fit with traps, if they explain what no response curve and no reset anomaly can. The
     * noise holds any misfit, so the χ² is judged against what is left with the traps.
     */
    Optional<DetectorCurve> betweenLevels() {
        CurveShape loose = WaveSearch.loose(fit.topSignal()).settlingIn(OptionalDouble.of(ANOMALY_TIME * firstStep));
        CurveDesign design = fit.design(noise);
        double freedom = Arrays.stream(design.solver(loose).freedom()).sum() - 2;
        if (freedom < FEWEST) {
            return Optional.empty();
        }
        double without = fit.chiSquared(loose, fit.clock().terms(), noise);
        return bestClock(loose)
                .filter(clock -> {
                    double with = fit.chiSquared(loose, clock.terms(), noise);
                    return without - with > 2 * ShapeChoice.PRICE * with / freedom;
                })
                .map(clock -> fit.refitted(clock, fit.shape(), noise));
    }

    /** For one lamp level: traps on a plain cubic, if that follows the ramps about as well as a more flexible curve. */
    Optional<DetectorCurve> inPlaceOfBends() {
        if (fit.shape().waves().isEmpty() && fit.shape().order() <= ShapeChoice.USUAL_ORDER) {
            return Optional.empty();
        }
        CurveShape cubic = CurveShape.polynomial(ShapeChoice.USUAL_ORDER)
                .settlingIn(fit.shape().settlingTime());
        double own = fit.chiSquared(fit.shape(), List.of(), noise);
        return bestClock(cubic)
                .filter(clock -> fit.chiSquared(cubic, clock.terms(), noise) < own + 2 * ShapeChoice.PRICE)
                .map(clock -> fit.refitted(clock, cubic, noise));
    }

    /** The fit's clock with the traps of the likeliest time constant; empty if the ramp is too short for any. */
    private Optional<LampClock> bestClock(CurveShape shape) {
        if (SLOWEST * duration <= FASTEST * firstStep) {
            return Optional.empty();
        }
        double best = new BrentOptimizer(PRECISION, PRECISION)
                .optimize(
                        new UnivariateObjectiveFunction(time ->
                                fit.chiSquared(shape, fit.clock().withTrap(time).terms(), noise)),
                        new SearchInterval(FASTEST * firstStep, SLOWEST * duration),
                        GoalType.MINIMIZE,
                        MaxEval.unlimited())
                .getPoint();
        return Optional.of(fit.clock().withTrap(best));
    }
}
