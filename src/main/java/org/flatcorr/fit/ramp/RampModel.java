package org.flatcorr.fit.ramp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.fit.pooled.Constraint;
import org.flatcorr.fit.pooled.Parameter;
import org.flatcorr.fit.pooled.ParameterSet;
import org.flatcorr.fit.pooled.StatisticsModel;
import org.flatcorr.fit.response.CurveBasis;
import org.flatcorr.fit.response.FlatGroup;
import org.flatcorr.measure.ramp.RampDesign;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.Kernel;
import org.flatcorr.result.quantity.DiffusionQuantities;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.stats.Vectors;

/**
 * The unknowns θ of the whole-ramp fit, and the statistics m(θ) that they give: those of each comparison in turn. One
 * detector serves all lamp levels, whose charges per frame stand in the ratio of their paces along the response curve.
 * See "Solving" in docs/ramp-fit.md.
 *
 * <p>The gain among the parameters is the first comparison's charge per frame over the {@link RampConditions#rate}. It
 * is thus free of the extrapolation to the reset, which {@link #atReset} brings in.
 */
final class RampModel implements StatisticsModel {
    /** α′ along and across the fast axis (Hirata &amp; Choi 2020, eq. 11), and Σa (eq. 4). */
    static final Parameter NLIPC_H = Parameter.of(Quantities.NLIPC_H, Parameter.Scaling.PER_ELECTRON);

    static final Parameter NLIPC_V = Parameter.of(Quantities.NLIPC_V, Parameter.Scaling.PER_ELECTRON);
    static final Parameter SUM_A = Parameter.of(Quantities.SUM_A, Parameter.Scaling.PER_ELECTRON);

    /** The variance of one read's noise, and its covariance at the other {@link RampDesign#STEP_LAGS}. */
    static final Parameter READ_VARIANCE = Parameter.nuisance("read_variance", Parameter.Scaling.VARIANCE);

    static final List<Parameter> READ_COVARIANCES = Stream.of("fast", "slow", "diagonal")
            .map(axis -> Parameter.nuisance("read_covariance_" + axis, Parameter.Scaling.VARIANCE))
            .toList();

    /** What pairs of electrons do to the shot noise that no gain and IPC can imitate. Only visible light has it. */
    static final Parameter TILT = Parameter.of(DiffusionQuantities.PAIR_TILT, Parameter.Scaling.OVER_GAIN);

    /** The parameters that the maps may share between super-pixels. */
    static final List<Parameter> SHAREABLE = Stream.concat(
                    Stream.of(Parameter.ALPHA_D, NLIPC_H, NLIPC_V, SUM_A), READ_COVARIANCES.stream())
            .toList();

    /** The parameters of every run. One with several comparisons has more. */
    static final ParameterSet PARAMETERS = withMore(List.of());

    /**
     * The change of a covariate for a derivative. The curve's coefficients are about as large as the ramp is long, so
     * theirs is multiplied by its duration. The other covariates are of order one.
     */
    private static final double NUDGE = 1e-6;

    /**
     * One comparison's part.
     *
     * @param share its fraction of a tile's samples
     */
    record ComparisonPart(ComparisonModel model, FlatGroup flats, double share) {}

    private final List<ComparisonPart> parts;
    private final CurveBasis basis;
    private final List<HeldValue> held;

    /** One for each comparison, since the noise of a read may depend on the light. The first is the one reported. */
    private final List<Parameter> readVariances;

    private final ParameterSet set;

    RampModel(List<ComparisonPart> parts, CurveBasis basis, List<HeldValue> held) {
        this.parts = parts;
        this.basis = basis;
        this.held = held;
        List<Parameter> more = IntStream.range(1, parts.size())
                .mapToObj(c -> Parameter.nuisance("read_variance_" + (c + 1), Parameter.Scaling.VARIANCE))
                .toList();
        readVariances = Stream.concat(Stream.of(READ_VARIANCE), more.stream()).toList();
        set = withMore(hasTilt() ? Stream.concat(more.stream(), Stream.of(TILT)).toList() : more);
    }

    private static ParameterSet withMore(List<Parameter> more) {
        return new ParameterSet(Stream.of(List.of(NLIPC_H, NLIPC_V, SUM_A, READ_VARIANCE), READ_COVARIANCES, more)
                .flatMap(List::stream)
                .toList());
    }

    /** Whether the flats are of visible light. The gain, the IPC and all that is per electron are then apparent. */
    boolean hasTilt() {
        return parts.get(0).model.design().hasTilt();
    }

    /** Those of the {@link #SHAREABLE} that suit these flats. An apparent α_D holds a part of the quantum yield. */
    List<Parameter> shareable() {
        return SHAREABLE.stream()
                .filter(one -> !(hasTilt() && one.equals(Parameter.ALPHA_D)))
                .toList();
    }

    @Override
    public ParameterSet parameters() {
        return set;
    }

    @Override
    public double duration() {
        return parts.get(0).model.duration();
    }

    @Override
    public double nudge(int covariate) {
        return covariate < basis.size() ? NUDGE * duration() : NUDGE;
    }

    @Override
    public List<Constraint> constraints(Conditions conditions) {
        return held.stream()
                .map(value -> value.constraint(resetRate(RampConditions.unpacked(conditions, basis))))
                .toList();
    }

    /** The gain from the first comparison's variance per unit of signal, and its read noise from what is left. */
    @Override
    public double[] start(double[] statistics, Conditions conditions) {
        Ipc ipc = ComparisonModel.TYPICAL;
        double[] unitGain = set.vector(Map.of(
                Parameter.INVERSE_GAIN, 1.0, Parameter.ALPHA_H, ipc.horizontal(), Parameter.ALPHA_V, ipc.vertical()));
        double[] unit = predict(unitGain, conditions);
        RampDesign design = parts.get(0).model.design();
        double inverseGain = design.nestedVariance(statistics) / design.nestedVariance(unit);
        double[] parameters = Vectors.scaled(unitGain, inverseGain);
        RampDesign.Group adjacent = design.groups(RampDesign.GroupKind.ADJACENT).get(0);
        double readVariance = (statistics[adjacent.offset()] - unit[adjacent.offset()] * inverseGain)
                * (conditions.rate() * conditions.rate() / design.readShare(adjacent));
        readVariances.forEach(one -> parameters[set.indexOf(one)] = readVariance);
        return parameters;
    }

    /** The detector that has these parameters, under a light that gives {@code rate} DN per frame time. */
    Detector detector(double[] parameters, double rate) {
        Kernel nlIpc = new Ipc(set.get(parameters, NLIPC_H), set.get(parameters, NLIPC_V), 0).coupling();
        return set.detector(parameters, rate, nlIpc, set.kernel(parameters), set.get(parameters, SUM_A));
    }

    /** The parameters with the true gain: that at the reset of the curve in {@code conditions}. */
    double[] atReset(double[] parameters, RampConditions conditions) {
        return parameters().withGainOver(parameters, resetRate(conditions));
    }

    @Override
    public double[] predict(double[] parameters, Conditions conditions) {
        return ofAll(parameters, conditions, ComparisonModel::predict);
    }

    /** {@link ComparisonModel#fromCovariance}, in the form of a prediction. */
    double[] fromCovariance(double[] parameters, Conditions conditions, DoubleBinaryOperator extra) {
        return ofAll(parameters, conditions, (model, state) -> model.fromCovariance(state, extra));
    }

    private double[] ofAll(
            double[] parameters,
            Conditions conditions,
            BiFunction<ComparisonModel, ComparisonModel.State, double[]> ofOne) {
        double[] statistics = IntStream.range(0, parts.size())
                .mapToObj(c -> ofOne.apply(parts.get(c).model, state(c, parameters, conditions)))
                .flatMapToDouble(Arrays::stream)
                .toArray();
        return Vectors.scaled(statistics, 1 / Math.pow(conditions.rate(), 2));
    }

    /** Comparisons have no flat in common. They do share the darks, whose noise matters only where signal is scarce. */
    @Override
    public List<double[][]> covariance(double[] parameters, Conditions conditions) {
        List<double[][]> blocks = new ArrayList<>();
        for (int c = 0; c < parts.size(); c++) {
            double factor = 1 / (Math.pow(conditions.rate(), 4) * parts.get(c).share);
            blocks.add(Arrays.stream(parts.get(c).model.covariance(state(c, parameters, conditions)))
                    .map(row -> Vectors.scaled(row, factor))
                    .toArray(double[][]::new));
        }
        return blocks;
    }

    /** The detector, the mean ramp and the read noise that one comparison sees. */
    private ComparisonModel.State state(int comparison, double[] parameters, Conditions packed) {
        RampConditions conditions = RampConditions.unpacked(packed, basis);
        FlatGroup flats = parts.get(comparison).flats.brighter(conditions.lights()[comparison]);
        double rate = conditions.rate();
        return new ComparisonModel.State(
                detector(parameters, rate * flats.meanPace() / unitPace()),
                flats.pattern(),
                flats.on(conditions.response().times(rate)),
                Stream.concat(Stream.of(readVariances.get(comparison)), READ_COVARIANCES.stream())
                        .mapToDouble(noise -> parameters().get(parameters, noise))
                        .toArray(),
                conditions.darkShare() * rate,
                hasTilt() ? set.get(parameters, TILT) / set.inverseGain(parameters) : 0);
    }

    /** The first comparison's true rate at the reset, over the {@link RampConditions#rate}. */
    private double resetRate(RampConditions conditions) {
        return conditions.response().slope(0) * unitPace();
    }

    /** The first comparison's pace, to which the others' light is referred. */
    private double unitPace() {
        return parts.get(0).flats.meanPace();
    }
}
