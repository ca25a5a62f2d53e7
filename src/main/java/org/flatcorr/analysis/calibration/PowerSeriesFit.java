package org.flatcorr.analysis.calibration;

import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.flatcorr.stats.Vectors;

/**
 * Fits y = x + d₂·x² + … + dₙ·xⁿ to a curve from 0 to the end of its span. It is least squares in y/x at Chebyshev
 * nodes, which comes close to the least possible largest relative error. The nodes scale with the span, so one matrix
 * serves all curves.
 */
public final class PowerSeriesFit {
    private final double[] nodes;

    /** The pseudo-inverse, by power from 2 and then by node. */
    private final double[][] weights;

    /** For an order of 2 or more. Twice as many nodes keep what it cannot follow from passing for what it can. */
    public PowerSeriesFit(int order) {
        int count = 2 * order + 4;
        nodes = IntStream.range(0, count)
                .mapToDouble(k -> (1 - StrictMath.cos(Math.PI * (k + 0.5) / count)) / 2)
                .toArray();
        RealMatrix design = MatrixUtils.createRealMatrix(count, order - 1);
        for (int k = 0; k < count; k++) {
            for (int n = 2; n <= order; n++) {
                design.setEntry(k, n - 2, StrictMath.pow(nodes[k], n - 1));
            }
        }
        weights = new QRDecomposition(design).getSolver().getInverse().getData();
    }

    /** The coefficients of L in powers of S, from the constant up. */
    public double[] correction(PixelCurve curve) {
        double[] linear = new double[nodes.length];
        for (int k = 0; k < nodes.length; k++) {
            linear[k] = curve.linear().applyAsDouble(nodes[k] * curve.span());
        }
        return fit(linear, curve.span());
    }

    /** The coefficients of S in powers of L. */
    public double[] response(PixelCurve curve) {
        double span = curve.linear().applyAsDouble(curve.span());
        return fit(curve.signals(Vectors.scaled(nodes, span)), span);
    }

    /** Takes y at the nodes, and overwrites it. */
    private double[] fit(double[] y, double span) {
        for (int k = 0; k < y.length; k++) {
            y[k] = y[k] / (nodes[k] * span) - 1;
        }
        double[] powers = new double[weights.length + 2];
        powers[1] = 1;
        double perSpan = 1 / span;
        double unit = 1;
        for (int n = 2; n < powers.length; n++) {
            unit *= perSpan;
            powers[n] = Vectors.dot(weights[n - 2], y) * unit;
        }
        return powers;
    }
}
