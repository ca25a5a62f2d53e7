package org.flatcorr.result;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.interpolation.SplineInterpolator;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;
import org.apache.commons.math3.analysis.polynomials.PolynomialSplineFunction;
import org.flatcorr.model.Detector;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;

/**
 * A measured response curve S(L), from a polynomial or a table, and its inverse. S is the signal in DN since the reset,
 * and L is what a linear detector would show.
 */
public final class InvertibleResponse {
    private static final int SAMPLES = 48;
    private static final int NEWTON_STEPS = 50;

    private final UnivariateFunction curve;
    private final UnivariateFunction slope;
    private final int samples;
    private final double signalMax;
    private final double linearMax;

    private InvertibleResponse(UnivariateFunction curve, UnivariateFunction slope, double signalMax, int samples) {
        this.curve = curve;
        this.slope = slope;
        this.signalMax = signalMax;
        this.samples = samples;
        linearMax = solve(signalMax);
    }

    /** S = L + c₂L² + c₃L³ + …, with c₂, c₃, … as given, measured from 0 to {@code signalMax}. */
    public static InvertibleResponse polynomial(double[] higher, double signalMax) {
        double[] all = new double[higher.length + 2];
        all[1] = 1;
        System.arraycopy(higher, 0, all, 2, higher.length);
        PolynomialFunction curve = new PolynomialFunction(all);
        return new InvertibleResponse(curve, curve.polynomialDerivative(), signalMax, SAMPLES);
    }

    /**
     * The cubic spline through points (S, L), as far as L is known and rises. With under three it is not invertible.
     */
    public static InvertibleResponse through(double[] signal, double[] linear) {
        int count = 1;
        while (count < linear.length && linear[count] > linear[count - 1]) {
            count++;
        }
        if (count < 3) {
            return polynomial(new double[0], Double.NaN);
        }
        PolynomialSplineFunction spline =
                new SplineInterpolator().interpolate(Arrays.copyOf(linear, count), Arrays.copyOf(signal, count));
        PolynomialSplineFunction derivative = spline.polynomialSplineDerivative();
        double top = linear[count - 1];
        DoubleUnaryOperator inside = at -> Math.max(linear[0], Math.min(top, at));
        UnivariateFunction slope = at -> derivative.value(inside.applyAsDouble(at));
        return new InvertibleResponse(
                at -> spline.value(inside.applyAsDouble(at)) + (at - inside.applyAsDouble(at)) * slope.value(at),
                slope,
                signal[count - 1],
                Math.max(SAMPLES, count));
    }

    /**
     * The curve of a result's columns: its polynomial if it has one, else the parabola of β, for which c₂ = −βg.
     *
     * @param value picks the detector's number or a super-pixel's
     */
    public static InvertibleResponse of(List<Column> columns, ToDoubleFunction<Column> value) {
        ToDoubleFunction<Quantity> find = quantity -> columns.stream()
                .filter(column -> column.quantity().key().equals(quantity.key()))
                .mapToDouble(value)
                .sum();
        if (columns.stream().noneMatch(column -> column.quantity().equals(Quantities.nonLinearity(2)))) {
            double c2 = -find.applyAsDouble(Quantities.BETA) * Detector.PPM * find.applyAsDouble(Quantities.GAIN);
            return polynomial(new double[] {c2}, find.applyAsDouble(Quantities.SIGNAL_MAX));
        }
        return polynomial(
                IntStream.rangeClosed(2, Quantities.MAX_ORDER)
                        .mapToDouble(order -> find.applyAsDouble(Quantities.nonLinearity(order)))
                        .toArray(),
                find.applyAsDouble(Quantities.SIGNAL_MAX));
    }

    /** The top of the measured range, in DN. */
    public double signalMax() {
        return signalMax;
    }

    /** Whether the curve is known and rises all through its range, as the methods below require. */
    public boolean isInvertible() {
        return linearMax > 0 && IntStream.rangeClosed(0, samples).allMatch(i -> slope.value(sample(i)) > 0);
    }

    /** L for a signal S. Past the measured range the curve is continued along its tangent. */
    public double linear(double signal) {
        if (signal > signalMax) {
            return linearMax + (signal - signalMax) / slope.value(linearMax);
        }
        return signal <= 0 ? signal : solve(signal);
    }

    private double sample(int index) {
        return linearMax * index / samples;
    }

    private double solve(double signal) {
        double linear = signal;
        for (int i = 0; i < NEWTON_STEPS; i++) {
            double step = (curve.value(linear) - signal) / slope.value(linear);
            linear -= step;
            if (Math.abs(step) <= 1e-9 * signal) {
                return linear;
            }
        }
        return Double.NaN;
    }
}
