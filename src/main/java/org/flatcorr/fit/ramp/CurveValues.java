package org.flatcorr.fit.ramp;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flatcorr.fit.response.FlatGroup;
import org.flatcorr.fit.response.PowerSeries;
import org.flatcorr.fit.response.Response;
import org.flatcorr.fit.response.StepLayout;
import org.flatcorr.model.Detector;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.stats.Vectors;

/**
 * The quantities that come from the response curve, with the errors that its uncertainty gives every quantity. Each
 * error is found by trying the curve's independent 1σ changes one by one, and adding their effects in quadrature. See
 * "The response curve" in docs/ramp-fit.md.
 */
final class CurveValues {
    private final RampSolution solution;
    private final RampCurves curves;
    private final PowerSeries series;
    private final double gain;
    private final UnseenStart unseen;
    private final List<CurveDoubt.Mode> modes;

    CurveValues(RampSolution solution) {
        this.solution = solution;
        curves = solution.curves();
        series = new PowerSeries(
                curves.response().basis(),
                curves.flats(curves.furthestLevel(), curves.detector()).reach());
        gain = 1 / solution.model().parameters().inverseGain(solution.point());
        modes = solution.doubt().modes();
        unseen = UnseenStart.of(curves, gain);
    }

    UnseenStart unseenStart() {
        return unseen;
    }

    /** The highest n of nl_n. */
    int order() {
        return series.order();
    }

    /** A tile's cₙ of the {@link PowerSeries}, in DN^(1−n). */
    double coefficient(int tile, int n) {
        return series.coefficient(curves.of(tile), n);
    }

    /** A lamp level's rate at the reset in a tile, in DN per frame time. */
    double resetRate(int lampLevel, int tile) {
        return curves.flats(lampLevel, tile).on(curves.of(tile)).slope(0);
    }

    /** The highest signal that was fitted in a tile, in DN since the reset. */
    double signalMax(int tile) {
        FlatGroup flats = curves.flats(curves.furthestLevel(), tile);
        return flats.signal(curves.of(tile), flats.pattern().frames());
    }

    /** The independent 1σ changes of the detector's curve. */
    List<CurveDoubt.Mode> modes() {
        return modes;
    }

    /** What a change of the pooled parameters does to every quantity, to first order. */
    Map<Quantity, Double> shifts(double[] change) {
        double[] shifts = at(this::quantities, curves.detector(), shifted(change));
        Vectors.addScaled(shifts, at(this::quantities, curves.detector(), solution.point()), -1);
        return byQuantity(Vectors.scaled(shifts, 1 / CurveDoubt.NUDGE));
    }

    /** β in ppm/e, if the detector's curve were this one. */
    double beta(Response curve) {
        return -new PowerSeries(curve.basis(), 1).coefficient(curve, 2) / gain / Detector.PPM;
    }

    /** Some numbers that depend on the detector's curve and on its parameters, with the gain at the reset. */
    interface Derived {
        double[] of(Response curve, double[] parameters);
    }

    /** The variance that the uncertainty of the detector's curve gives each number. */
    double[] variances(Derived derived) {
        return variances(derived, modes, (mode, curve) -> shifted(mode.parameters()));
    }

    /** The same for the quantities of a result, with the doubt about an {@link UnseenStart}. */
    Map<Quantity, Double> sharedVariances() {
        double[] values = at(this::quantities, curves.detector(), solution.point());
        double[] variances = variances(this::quantities);
        Arrays.setAll(variances, i -> variances[i] + Math.pow(unseen.error(Quantities.ALL.get(i), values[i], gain), 2));
        return byQuantity(variances);
    }

    /**
     * The variance that a typical tile's own mean ramps give each quantity. Its statistics hardly feel that noise, so
     * its charge per frame stays as it is, and the gain takes up the change of its rate at the reset.
     */
    Map<Quantity, Double> tileVariances(boolean gainIsHeld) {
        double pace = curves.flats(StepLayout.BRIGHTEST, curves.detector()).meanPace();
        double slope = curves.detector().slope(0);
        return byQuantity(variances(
                this::quantities,
                curves.response().tileModes().stream()
                        .map(mode -> new CurveDoubt.Mode(mode, new double[0]))
                        .toList(),
                (mode, curve) -> solution.model()
                        .parameters()
                        .withGainOver(
                                solution.point(),
                                gainIsHeld
                                        ? slope / curve.slope(0)
                                        : curves.flats(StepLayout.BRIGHTEST, curve)
                                                        .meanPace()
                                                / pace)));
    }

    private double[] variances(
            Derived derived, List<CurveDoubt.Mode> modes, BiFunction<CurveDoubt.Mode, Response, double[]> parameters) {
        double[] centre = at(derived, curves.detector(), solution.point());
        double[] variances = new double[centre.length];
        for (CurveDoubt.Mode mode : modes) {
            Response curve = curves.detector().plus(mode.curve(), CurveDoubt.NUDGE);
            double[] moved = at(derived, curve, parameters.apply(mode, curve));
            Arrays.setAll(variances, i -> variances[i] + Math.pow((moved[i] - centre[i]) / CurveDoubt.NUDGE, 2));
        }
        return variances;
    }

    /** The pooled solution, moved by a nudge of a mode. */
    private double[] shifted(double[] change) {
        double[] parameters = solution.point().clone();
        Vectors.addScaled(parameters, change, CurveDoubt.NUDGE);
        return parameters;
    }

    private double[] at(Derived derived, Response curve, double[] parameters) {
        return derived.of(curve, solution.model().atReset(parameters, curves.conditions(curve)));
    }

    /** In the order of {@link Quantities#ALL}, with zero for what the curve does not affect. */
    private double[] quantities(Response curve, double[] parameters) {
        Detector detector = solution.model()
                .detector(
                        parameters,
                        curves.flats(StepLayout.BRIGHTEST, curve).on(curve).slope(0));
        Map<Quantity, Double> values =
                new HashMap<>(solution.model().parameters().reported(parameters));
        values.putAll(Quantities.of(detector));
        values.put(Quantities.BETA, -series.coefficient(curve, 2) / detector.gain() / Detector.PPM);
        for (int n = 2; n <= order(); n++) {
            values.put(Quantities.nonLinearity(n), series.coefficient(curve, n));
        }
        double readVariance = solution.model().parameters().get(parameters, RampModel.READ_VARIANCE);
        values.put(Quantities.READ_NOISE, detector.gain() * Math.sqrt(Math.max(0, readVariance)));
        return Quantities.ALL.stream()
                .mapToDouble(quantity -> values.getOrDefault(quantity, 0.0))
                .toArray();
    }

    private static Map<Quantity, Double> byQuantity(double[] values) {
        return IntStream.range(0, values.length).boxed().collect(Collectors.toMap(Quantities.ALL::get, i -> values[i]));
    }
}
