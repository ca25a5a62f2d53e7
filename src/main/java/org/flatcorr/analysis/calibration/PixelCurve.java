package org.flatcorr.analysis.calibration;

import java.util.function.DoubleUnaryOperator;

/**
 * The response of one pixel, or of many that share it. The signal S is in DN above the reset level and rises with
 * charge. L is what a linear detector would show, with dL/dS = 1 at the reset.
 *
 * @param linear L for S, which must rise
 * @param signalMax the largest S that was measured
 * @param span the S up to which a polynomial is fitted, which is no less
 */
public record PixelCurve(DoubleUnaryOperator linear, double signalMax, double span) {
    /** That of a reference pixel. Its range is a 16-bit converter's. */
    public static final PixelCurve IDENTITY = new PixelCurve(signal -> signal, Double.NaN, 65535);

    private static final int SECANT_STEPS = 30;

    /** The relative miss in L at which the secant method takes its last step. */
    private static final double CLOSE = 1e-7;

    /** A curve that is measured all through its span. */
    static PixelCurve of(DoubleUnaryOperator linear, double signalMax) {
        return new PixelCurve(linear, signalMax, signalMax);
    }

    /** S for each of some values of L that rise from above 0. The secant method goes on from one to the next. */
    public double[] signals(double[] targets) {
        double[] signals = new double[targets.length];
        double signal = 0;
        double reached = 0;
        double slope = 1;
        for (int k = 0; k < targets.length; k++) {
            for (int i = 0; i < SECANT_STEPS && Math.abs(targets[k] - reached) > CLOSE * targets[k]; i++) {
                double step = (targets[k] - reached) * slope;
                double next = linear.applyAsDouble(signal + step);
                slope = step / (next - reached);
                signal += step;
                reached = next;
            }
            signals[k] = signal + (targets[k] - reached) * slope;
        }
        return signals;
    }
}
