package org.flatcorr.fit.response;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.flatcorr.base.Workers;

/**
 * Chooses the terms of the detector's curve. Every candidate is scored by its marginal likelihood, and each term beyond
 * the usual cubic has to earn its place by 4σ: a higher power, the waves as a whole, and a reset anomaly twice over.
 * See "The response curve" in docs/ramp-fit.md.
 */
final class ShapeChoice {
    static final int USUAL_ORDER = 3;
    private static final int HIGHEST_ORDER = 5;

    /** What a term must lower −2·ln of the marginal likelihood by: (4σ)². */
    static final double PRICE = 16;

    /** The usual cubic, or a reset anomaly, needs this many steps more than its terms. */
    private static final int SPARE_STEPS = 4;

    /**
     * The settling times that are tried, in units of the first step. Anything slower than {@link #SLOWEST_ANOMALY} is
     * resolved by the frames, and is taken for response: such times only keep a bend from passing for an anomaly.
     */
    private static final double[] SETTLING_TIMES = {0.35, 0.55, 0.85, 1.3, 2, 3.2};

    /** A settling time is found to about this fraction of the first step. */
    private static final double TIME_PRECISION = 0.005;

    /** The longest settling time of a reset anomaly, in units of the first step. */
    private static final double SLOWEST_ANOMALY = 1.5;

    /** This many steps after the reset, no anomaly is left. */
    private static final double SETTLED = 8;

    /** The waves' prior is searched beside an anomaly of this settling time. */
    private static final double TYPICAL_SETTLING = 0.85;

    /**
     * The best shape without a reset anomaly, and the best with one if that is better still. {@link CurveStart} decides
     * between them.
     */
    record RivalShapes(CurveShape plain, Optional<CurveShape> withAnomaly) {}

    private record ScoredShape(CurveShape shape, double score) {}

    private static final Comparator<ScoredShape> BY_SCORE = Comparator.comparingDouble(ScoredShape::score);

    private final StepLayout layout;
    private final WaveSearch search;
    private final CurveLimits limits;
    private final Workers workers;
    private final double price;

    private ShapeChoice(StepLayout layout, WaveSearch search, CurveLimits limits, Workers workers) {
        this.layout = layout;
        this.search = search;
        this.limits = limits;
        this.workers = workers;
        // As with Student's t, the threshold rises when few residuals tell the noise.
        price = PRICE * (1 + 8 / Math.max(1, search.noiseFreedom()));
    }

    static RivalShapes best(StepLayout layout, WaveSearch search, CurveLimits limits, Workers workers) {
        return new ShapeChoice(layout, search, limits, workers).best();
    }

    private RivalShapes best() {
        ScoredShape polynomial = bestPolynomial(OptionalDouble.empty());
        ScoredShape plain = better(polynomial, withWaves(polynomial));

        if (!canSettle()) {
            return new RivalShapes(plain.shape, Optional.empty());
        }
        ScoredShape smooth = bestPolynomial(bestSettlingTime(time -> bestPolynomial(time).score));
        ScoredShape withAnomaly = better(plain, Optional.of(smooth));
        if (search.isRough(smooth.shape)) {
            withAnomaly = better(
                    withAnomaly,
                    withWaves(bestPolynomial(OptionalDouble.of(TYPICAL_SETTLING * firstStep())))
                            .map(this::withBestSettlingTime));
        }
        boolean quick =
                withAnomaly.shape.settlingTime().orElse(Double.POSITIVE_INFINITY) <= SLOWEST_ANOMALY * firstStep();
        return new RivalShapes(plain.shape, quick ? Optional.of(withAnomaly.shape) : Optional.empty());
    }

    private ScoredShape bestPolynomial(OptionalDouble settlingTime) {
        int highest = limits.order().orElse(Math.min(HIGHEST_ORDER, layout.distinctSteps() - 1));
        return IntStream.rangeClosed(usualOrder(), Math.max(usualOrder(), highest))
                .mapToObj(order -> new CurveShape(order, Optional.empty(), settlingTime))
                .map(shape -> priced(shape, search.score(shape)))
                .min(BY_SCORE)
                .orElseThrow();
    }

    /** The usual polynomial with waves, if they are allowed and the best polynomial leaves room for them. */
    private Optional<ScoredShape> withWaves(ScoredShape polynomial) {
        CurveShape usual = new CurveShape(usualOrder(), Optional.empty(), polynomial.shape.settlingTime());
        if (!limits.waves() || !search.isRough(polynomial.shape)) {
            return Optional.empty();
        }
        WaveSearch.ScoredPrior found = search.best(usual, workers);
        return Optional.of(priced(usual.with(Optional.of(found.prior())), found.score()));
    }

    /** Adds the price of each term to a score. The lower score wins. */
    private ScoredShape priced(CurveShape shape, double score) {
        return new ScoredShape(shape, score + price * shape.terms());
    }

    private static ScoredShape better(ScoredShape one, Optional<ScoredShape> other) {
        return other.filter(candidate -> candidate.score < one.score).orElse(one);
    }

    private ScoredShape withBestSettlingTime(ScoredShape trial) {
        CurveShape shape = trial.shape.settlingIn(bestSettlingTime(time -> search.score(trial.shape.settlingIn(time))));
        return priced(shape, search.score(shape));
    }

    /** Whether the range starts early enough to hold a reset anomaly, and is long enough to fit one. */
    private boolean canSettle() {
        return layout.pattern(StepLayout.BRIGHTEST).time(1) < SETTLED * firstStep()
                && layout.pattern(StepLayout.BRIGHTEST).frames() - 1 >= usualOrder() + 2 + SPARE_STEPS;
    }

    /**
     * The settling time with the lowest score: first among {@link #SETTLING_TIMES}, then between the best one's
     * neighbours.
     */
    private OptionalDouble bestSettlingTime(ToDoubleFunction<OptionalDouble> score) {
        UnivariateFunction inSteps = time -> score.applyAsDouble(OptionalDouble.of(time * firstStep()));
        double[] scores = Arrays.stream(SETTLING_TIMES).map(inSteps::value).toArray();
        int best = IntStream.range(0, scores.length)
                .boxed()
                .min(Comparator.comparingDouble(i -> scores[i]))
                .orElseThrow();
        SearchInterval around = new SearchInterval(
                SETTLING_TIMES[Math.max(0, best - 1)],
                SETTLING_TIMES[Math.min(scores.length - 1, best + 1)],
                SETTLING_TIMES[best]);
        return OptionalDouble.of(firstStep()
                * new BrentOptimizer(TIME_PRECISION, TIME_PRECISION)
                        .optimize(
                                new UnivariateObjectiveFunction(inSteps),
                                around,
                                GoalType.MINIMIZE,
                                MaxEval.unlimited())
                        .getPoint());
    }

    private double firstStep() {
        return layout.pattern(StepLayout.BRIGHTEST).duration(1, 2);
    }

    private int usualOrder() {
        return limits.order().orElse(layout.distinctSteps() >= USUAL_ORDER + SPARE_STEPS ? USUAL_ORDER : 2);
    }
}
