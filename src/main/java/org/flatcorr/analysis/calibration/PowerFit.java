package org.flatcorr.analysis.calibration;

import java.util.function.DoubleUnaryOperator;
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
public final class PowerFit {
    /** Three for each unknown at the highest order, and some. */
    private static final int NODES = 40;

    private final double[] nodes = IntStream.range(0, NODES)
            .mapToDouble(k -> (1 - StrictMath.cos(Math.PI * (k + 0.5) / NODES)) / 2)
            .toArray();

    /** The pseudo-inverse, by node and then by power from 2. */
    private final double[][] weights;

    /** For an order of 2 or more. */
    public PowerFit(int order) {
        RealMatrix design = MatrixUtils.createRealMatrix(NODES, order - 1);
        for (int k = 0; k < NODES; k++) {
            for (int n = 2; n <= order; n++) {
                design.setEntry(k, n - 2, StrictMath.pow(nodes[k], n - 1));
            }
        }
        weights =
                new QRDecomposition(design).getSolver().getInverse().transpose().getData();
    }

    /** The coefficients of L in powers of S, from the constant up. */
    public double[] correction(PixelCurve curve) {
        return fit(curve.linear(), curve.span());
    }

    /** The coefficients of S in powers of L. */
    public double[] response(PixelCurve curve) {
        return fit(curve.signal(), curve.linear().applyAsDouble(curve.span()));
    }

    private double[] fit(DoubleUnaryOperator curve, double span) {
        double[] scaled = new double[weights[0].length];
        for (int k = 0; k < NODES; k++) {
            double x = nodes[k] * span;
            Vectors.addScaled(scaled, weights[k], curve.applyAsDouble(x) / x - 1);
        }
        double[] powers = new double[scaled.length + 2];
        powers[1] = 1;
        double unit = 1;
        for (int n = 2; n < powers.length; n++) {
            unit /= span;
            powers[n] = scaled[n - 2] * unit;
        }
        return powers;
    }
}
