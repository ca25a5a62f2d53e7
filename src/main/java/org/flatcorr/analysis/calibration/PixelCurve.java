package org.flatcorr.analysis.calibration;

import java.util.function.DoubleUnaryOperator;

/**
 * The response of one pixel, or of many that share it. The signal S is in DN above the reset level and rises with
 * charge. L is what a linear detector would show, with dL/dS = 1 at the reset.
 *
 * @param linear L for S
 * @param signal S for L
 * @param signalMax the largest S that was measured
 * @param span the S up to which a polynomial is fitted, which is no less
 */
public record PixelCurve(DoubleUnaryOperator linear, DoubleUnaryOperator signal, double signalMax, double span) {
    /** That of a reference pixel. Its range is a 16-bit converter's. */
    public static final PixelCurve IDENTITY = new PixelCurve(s -> s, l -> l, Double.NaN, 65535);

    private static final int SECANT_STEPS = 30;

    /** A rising curve that is measured all through its span, and is inverted by the secant method. */
    static PixelCurve of(DoubleUnaryOperator linear, double signalMax) {
        return new PixelCurve(linear, target -> solve(linear, target), signalMax, signalMax);
    }

    private static double solve(DoubleUnaryOperator linear, double target) {
        double before = 0;
        double missBefore = -target;
        double signal = target;
        for (int i = 0; i < SECANT_STEPS; i++) {
            double miss = linear.applyAsDouble(signal) - target;
            if (Math.abs(miss) <= 1e-11 * Math.abs(target) || miss == missBefore) {
                break;
            }
            double next = signal - miss * (signal - before) / (miss - missBefore);
            before = signal;
            missBefore = miss;
            signal = next;
        }
        return signal;
    }
}
