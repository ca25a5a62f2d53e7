package org.flatcorr.fit.response;

import java.util.List;

/**
 * Decides whether a sharp bend at the start of the mean ramps is a reset anomaly or part of the response. One follows
 * time and the other signal, so at one lamp level the two look alike. It is an anomaly if a plain cubic is left
 * without it, or if no real response bends so much. Otherwise it is taken for response, and the gain's error covers the
 * other reading.
 *
 * @param doubt the standard deviation that this adds to the logarithm of the slope at the reset
 */
record CurveStart(DetectorCurve curve, double doubt) {
    /** No response changes its slope by more than this in its first steps. A Roman H4RG-10's falls by 7% in all. */
    private static final double STEEPEST_RESPONSE = 0.08;

    /** Fits the rival shapes, starting from {@code trial}, and keeps one. */
    static CurveStart of(
            DetectorCurve trial, ShapeChoice.RivalShapes rivals, List<StepNoise> noise, CurveLimits limits) {
        DetectorCurve plain = trial.refitted(rivals.plain(), noise);
        if (rivals.settling().isEmpty()) {
            return new CurveStart(plain, 0);
        }
        DetectorCurve settling = trial.refitted(rivals.settling().get(), noise);
        double gap = Math.abs(plain.curve().slope(0) / settling.curve().slope(0) - 1);
        boolean simple = settling.shape().waves().isEmpty() && settling.shape().order() <= ShapeChoice.USUAL_ORDER;
        // With even odds on the two readings, the rms error of either is the gap over √2.
        return limits.waves() && !simple && gap < STEEPEST_RESPONSE
                ? new CurveStart(plain, gap / Math.sqrt(2))
                : new CurveStart(settling, 0);
    }
}
