package org.flatcorr.result;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.flatcorr.model.Detector;

/**
 * A measured non-linearity curve, S = L + c₂L² + c₃L³ + …, and its inverse. S is the signal in DN since the reset,
 * and L is what a linear detector would show.
 */
public final class PolynomialResponse {
    private static final int SAMPLES = 48;
    private static final int NEWTON_STEPS = 50;

    private final PolynomialFunction curve;
    private final PolynomialFunction slope;
    private final double signalMax;
    private final double linearMax;

    /** The curve with c₂, c₃, … as given, measured from 0 to {@code signalMax}. */
    public PolynomialResponse(double[] higher, double signalMax) {
        double[] all = new double[higher.length + 2];
        all[1] = 1;
        System.arraycopy(higher, 0, all, 2, higher.length);
        curve = new PolynomialFunction(all);
        slope = curve.polynomialDerivative();
        this.signalMax = signalMax;
        linearMax = solve(signalMax);
    }

    /**
     * The curve of a result's columns: its polynomial if it has one, else the parabola of β, for which c₂ = −βg.
     *
     * @param value picks the detector's number or a super-pixel's
     */
    public static PolynomialResponse of(List<Column> columns, ToDoubleFunction<Column> value) {
        ToDoubleFunction<Quantity> find = quantity -> columns.stream()
                .filter(column -> column.quantity().key().equals(quantity.key()))
                .mapToDouble(value)
                .sum();
        if (columns.stream().noneMatch(column -> column.quantity().equals(Quantities.nonLinearity(2)))) {
            double c2 = -find.applyAsDouble(Quantities.BETA) * Detector.PPM * find.applyAsDouble(Quantities.GAIN);
            return new PolynomialResponse(new double[] {c2}, find.applyAsDouble(Quantities.SIGNAL_MAX));
        }
        return new PolynomialResponse(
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
        return linearMax > 0 && IntStream.rangeClosed(0, SAMPLES).allMatch(i -> slope.value(sample(i)) > 0);
    }

    /** L for a signal S. Past the measured range the curve is continued along its tangent. */
    public double linear(double signal) {
        if (signal > signalMax) {
            return linearMax + (signal - signalMax) / slope.value(linearMax);
        }
        return signal <= 0 ? signal : solve(signal);
    }

    /** d₀ … d_order of L = Σ dₙ·Sⁿ with d₀ = 0 and d₁ = 1, fitted for the least relative error over the range. */
    public double[] inverse(int order) {
        RealMatrix design = MatrixUtils.createRealMatrix(SAMPLES, order - 1);
        double[] excess = new double[SAMPLES];
        for (int i = 0; i < SAMPLES; i++) {
            double linear = sample(i + 1);
            double signal = curve.value(linear);
            excess[i] = linear / signal - 1;
            for (int n = 2; n <= order; n++) {
                design.setEntry(i, n - 2, Math.pow(signal / signalMax, n - 1));
            }
        }
        RealVector scaled = new QRDecomposition(design).getSolver().solve(MatrixUtils.createRealVector(excess));
        double[] inverse = new double[order + 1];
        inverse[1] = 1;
        for (int n = 2; n <= order; n++) {
            inverse[n] = scaled.getEntry(n - 2) / Math.pow(signalMax, n - 1);
        }
        return inverse;
    }

    /** The largest relative error in L over the range, when the polynomial {@code inverse} stands for the inverse. */
    public double largestError(double[] inverse) {
        PolynomialFunction polynomial = new PolynomialFunction(inverse);
        return IntStream.rangeClosed(1, SAMPLES)
                .mapToDouble(i -> Math.abs(polynomial.value(curve.value(sample(i))) / sample(i) - 1))
                .max()
                .orElseThrow();
    }

    private double sample(int index) {
        return linearMax * index / SAMPLES;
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
