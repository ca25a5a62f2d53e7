package org.flatcorr.fit.ramp;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flatcorr.fit.checks.Evidence;
import org.flatcorr.fit.pooled.LinearStep;
import org.flatcorr.fit.pooled.Parameter;
import org.flatcorr.fit.pooled.ParameterSet;
import org.flatcorr.fit.pooled.StatisticsModel;
import org.flatcorr.fit.response.LampClock;
import org.flatcorr.measure.ramp.RampDesign;
import org.flatcorr.measure.ramp.RampPlan;
import org.flatcorr.model.Detector;
import org.flatcorr.result.Column;
import org.flatcorr.result.Correlations;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Vectors;

/** Answers the consistency checks from a {@link RampSolution}, to first order about it. */
final class RampEvidence implements Evidence {
    /** Derivatives are taken over this fraction of a change. */
    private static final double NUDGE = 1e-4;

    private final RampData data;
    private final RampSolution solution;
    private final CurveValues curve;
    private final List<Column> columns;
    private final Correlations correlations;
    private final int[] channelOf;
    private final ParameterSet set;

    /** For a solution with these columns, on tiles that lie in the channels {@code channelOf}. */
    RampEvidence(
            RampData data,
            RampSolution solution,
            CurveValues curve,
            List<Column> columns,
            Correlations correlations,
            int[] channelOf) {
        this.data = data;
        this.solution = solution;
        this.curve = curve;
        this.columns = columns;
        this.correlations = correlations;
        this.channelOf = channelOf;
        set = solution.model().parameters();
    }

    @Override
    public RampPlan plan() {
        return data.plan();
    }

    @Override
    public Estimate estimate(Quantity quantity) {
        return Column.find(columns, quantity).orElseThrow().detector();
    }

    @Override
    public Correlations correlations() {
        return correlations;
    }

    @Override
    public double duration() {
        return data.duration();
    }

    @Override
    public LampClock clock() {
        return solution.curves().response().clock();
    }

    /** The fitted drift is the levels' difference in curvature, over that in light. */
    @Override
    public double driftLeverage() {
        DoubleSummaryStatistics paces = IntStream.range(0, solution.curves().levels())
                .mapToDouble(level -> solution.curves().response().level(level).meanPace())
                .summaryStatistics();
        return clock().drift().isPresent() ? paces.getMax() / (paces.getMax() - paces.getMin()) : 1;
    }

    @Override
    public Optional<TrapRival> trapRival() {
        return solution.curves()
                .response()
                .trapReading()
                .map(reading -> new TrapRival(
                        reading.trap(), curve.beta(solution.curves().detector()) - curve.beta(reading.curve())));
    }

    @Override
    public Map<Quantity, Double> shifts(Map<Quantity, Double> changes) {
        return curve.shifts(inParameters(changes));
    }

    @Override
    public Imprint imprint(Map<Quantity, Double> changes, Subset subset) {
        StatisticsModel.Conditions conditions = solution.fit().conditions();
        double[] moved = solution.point().clone();
        Vectors.addScaled(moved, inParameters(changes), NUDGE);
        double[] excess = solution.model().predict(moved, conditions);
        Vectors.addScaled(excess, solution.model().predict(solution.point(), conditions), -1);
        int next = 0;
        for (int c = 0; c < plan().comparisons().size(); c++) {
            for (RampDesign.Group group : plan().comparisons().get(c).design().groups()) {
                for (int k = 0; k < group.lags().size(); k++) {
                    excess[next++] *= subset.holds(c, group) ? 1 / NUDGE : 0;
                }
            }
        }
        return imprintOf(excess);
    }

    @Override
    public Imprint imprint(DoubleBinaryOperator extraCovariance) {
        return imprintOf(
                solution.model().fromCovariance(solution.point(), solution.fit().conditions(), extraCovariance));
    }

    @Override
    public List<Estimate> byChannel(Quantity quantity) {
        int index = set.indexOf(Parameter.of(quantity, Parameter.Scaling.PER_ELECTRON));
        return Arrays.stream(solution.selection().good())
                .boxed()
                .collect(Collectors.groupingBy(tile -> channelOf[tile], TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(tiles -> solution.tiles()
                        .estimate(tiles.stream().mapToInt(tile -> tile).toArray(), index)
                        .times(1 / Detector.PPM))
                .toList();
    }

    private Imprint imprintOf(double[] excess) {
        LinearStep.Answer answer = solution.fit().answerTo(excess);
        Estimate amplitude = solution.doubt().amplitude(answer.residual());
        return new Imprint(
                new Estimate(
                        amplitude.value(),
                        amplitude.error() * solution.quality().inflation()),
                curve.shifts(answer.parameters()));
    }

    /** The change of the pooled parameters for changes of their quantities. α stays as it is when the gain changes. */
    private double[] inParameters(Map<Quantity, Double> changes) {
        double[] point = solution.point();
        double relative = changes.getOrDefault(Quantities.GAIN, 0.0)
                / estimate(Quantities.GAIN).value();
        double[] change = set.withGainOver(point, 1 - relative);
        Vectors.addScaled(change, point, -1);
        for (Parameter parameter : set.all()) {
            change[set.indexOf(parameter)] +=
                    parameter.quantity().map(changes::get).orElse(0.0)
                            * switch (parameter.scaling()) {
                                case OVER_GAIN -> Detector.PERCENT * set.inverseGain(point);
                                case PER_ELECTRON -> Detector.PPM;
                                case INVERSE_GAIN, VARIANCE -> 0;
                            };
        }
        return change;
    }
}
