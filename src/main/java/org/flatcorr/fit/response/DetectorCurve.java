package org.flatcorr.fit.response;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.stats.Vectors;

/**
 * One curve through the detector-wide mean ramps of all flats, each at its own pace κ: F(κ·t), with t from a {@link LampClock}. The fit is linear but
 * for those paces and that clock, which Gauss–Newton steps find. See "The response curve" in docs/ramp-fit.md.
 */
final class DetectorCurve {
    private static final int MAX_ITERATIONS = 12;

    /** The error that a relative change of pace leaves is its square, so this one is far below any noise. */
    private static final double CONVERGED = 1e-5;

    /** No iteration changes a pace by more than this fraction. */
    private static final double LONGEST_STEP = 0.2;

    /** There are two waves for each step of the finest ramp, which is a third beyond what it resolves. */
    private static final int WAVES_PER_STEP = 2;

    private static final int FEWEST_WAVES = 24;
    private static final int MOST_WAVES = 120;

    private final StepLayout layout;
    private final double[] steps;
    private final int waves;
    private final double[] paces;
    private final CurveShape shape;
    private final LampClock clock;
    private final CurveDesign.Solver solver;
    private final CurveDesign.Solution solution;

    private DetectorCurve(
            StepLayout layout,
            double[] steps,
            int waves,
            Response trial,
            double[] trialPaces,
            LampClock trialClock,
            CurveShape shape,
            List<StepNoise> noise) {
        this.layout = layout;
        this.steps = steps;
        this.waves = waves;
        this.shape = shape;
        paces = trialPaces.clone();
        CurveDesign.Solver latest;
        CurveDesign.Solution found;
        Response curve = trial;
        LampClock timing = trialClock;
        double largest;
        int iteration = 0;
        do {
            latest = new CurveDesign(
                            layout.on(timing),
                            curve,
                            paces,
                            noise,
                            shape.waves().isPresent() ? waves : 0,
                            timing.terms())
                    .solver(shape);
            found = latest.solve(steps);
            curve = found.curve();
            LampClock next = timing.moved(found.clockChanges(), latest.clockErrors(), layout.longestTime());
            largest = Math.abs(next.at(layout.longestTime()) / timing.at(layout.longestTime()) - 1);
            timing = next;
            for (int flat = 0; flat < paces.length; flat++) {
                double change = found.paceChanges()[flat];
                paces[flat] *= 1 + Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, change));
                largest = Math.max(largest, Math.abs(change));
            }
        } while (largest > CONVERGED && ++iteration < MAX_ITERATIONS);
        clock = timing;
        solver = latest;
        solution = found;
    }

    /** A parabola through the steps, which are in the layout's order. It starts from each flat's early rate. */
    static DetectorCurve parabola(StepLayout layout, double[] steps, List<StepNoise> noise) {
        double[] rates = new double[layout.flats()];
        double highest = 0;
        double finest = Double.POSITIVE_INFINITY;
        for (int flat = 0; flat < rates.length; flat++) {
            ReadPattern pattern = layout.patternOfFlat(flat);
            int early = Math.max(1, (pattern.frames() - 1) / 4);
            rates[flat] = Arrays.stream(layout.part(steps, flat), 0, early).sum() / pattern.duration(1, early + 1);
            double reach = rates[flat] * pattern.time(pattern.frames());
            highest = Math.max(highest, reach);
            finest = Math.min(finest, reach / (pattern.frames() - 1));
        }
        int waves = (int) Math.max(FEWEST_WAVES, Math.min(MOST_WAVES, WAVES_PER_STEP * highest / finest));
        Response line = new Response(new CurveBasis(1, 0), new double[] {highest});
        return new DetectorCurve(
                layout,
                steps,
                waves,
                line,
                Vectors.scaled(rates, 1 / highest),
                LampClock.STEADY,
                CurveShape.polynomial(2),
                noise);
    }

    /** The same steps fitted anew, starting from this solution. */
    DetectorCurve refitted(CurveShape other, List<StepNoise> noise) {
        return refitted(clock, other, noise);
    }

    /** The same with another clock, whose terms are fitted too. */
    DetectorCurve refitted(LampClock trial, CurveShape other, List<StepNoise> noise) {
        return new DetectorCurve(layout, steps, waves, curve(), paces, trial, other, noise);
    }

    /** The linear problem about this solution, for ramps with this noise. */
    CurveDesign design(List<StepNoise> noise) {
        return design(noise, clock.terms());
    }

    /** The same, with these terms of the clock free and no others. */
    CurveDesign design(List<StepNoise> noise, List<DoubleUnaryOperator> clockTerms) {
        return new CurveDesign(layout.on(clock), curve(), paces, noise, waves, clockTerms);
    }

    /** −2·ln of the steps' marginal likelihood under a shape and the terms of a clock, to first order about this solution. */
    double score(CurveShape other, LampClock free, List<StepNoise> noise) {
        int used = other.waves().isPresent() ? waves : 0;
        CurveDesign design = new CurveDesign(layout.on(clock), curve(), paces, noise, used, free.terms());
        return WaveSearch.score(design, other, List.of(steps));
    }

    LampClock clock() {
        return clock;
    }

    /** The pace of the faintest flat over that of the brightest. */
    double faintest() {
        return StatUtils.min(paces) / StatUtils.max(paces);
    }

    /** What the residuals say of each level, whose flats have at least the noise {@code least}. */
    List<LevelScatter> scatter(List<StepNoise> least) {
        double[] freedom = solver.freedom();
        return IntStream.range(0, layout.levels())
                .mapToObj(level ->
                        new LevelScatter(layout, level, solution.residuals(), freedom[level], least.get(level)))
                .toList();
    }

    CurveShape shape() {
        return shape;
    }

    Response curve() {
        return solution.curve();
    }

    /** The signal at the end of the measured range, roughly, in DN. */
    double topSignal() {
        return curve().signal(1);
    }

    /** The fraction by which the slope changes from the reset until this many steps into the brightest flats' range. */
    double firstBend(int count) {
        double u = paces[layout.flatsOf(StepLayout.BRIGHTEST)[0]]
                * layout.pattern(StepLayout.BRIGHTEST).time(1 + count);
        return Math.abs(curve().slope(0) / curve().slope(u) - 1);
    }

    /** A flat's κ, in exposure per frame time. */
    double pace(int flat) {
        return paces[flat];
    }

    /** What the reset anomaly adds to a level's signal at a time since the reset, in DN. */
    double anomaly(int level, double time) {
        return shape.settlingTime().isEmpty()
                ? 0
                : Vectors.dot(
                        Arrays.copyOfRange(solution.anomaly(), 2 * level, 2 * level + 2),
                        shape.anomaly(
                                clock.at(time) - clock.at(layout.pattern(level).time(1))));
    }

    /** Independent changes of the curve's coefficients, each of one standard deviation. */
    List<double[]> modes() {
        return solver.modes();
    }
}
