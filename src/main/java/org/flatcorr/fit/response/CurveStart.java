package org.flatcorr.fit.response;

import java.util.List;

/**
 * Decides whether a sharp bend at the start of the mean ramps is a reset anomaly or part of the response. One follows
 * time and the other signal, so at one lamp level the two look alike. It is an anomaly if a plain cubic is left without
 * it, or if no real response bends so much. Otherwise it is taken for response, and the gain's error covers the other
 * reading. See "The response curve" in docs/ramp-fit.md.
 *
 * @param doubt the standard deviation that this adds to the logarithm of the slope at the reset
 */
record CurveStart(DetectorCurve curve, double doubt) {
    /**
     * No response changes its slope by more than this in its first {@link #STEPS}. A Roman H4RG-10's falls by 7% in
     * all.
     */
    private static final double STEEPEST_RESPONSE = 0.08;

    private static final int STEPS = 2;

    /**
     * The doubt when an anomaly is fitted beside more than a cubic, since it may take up the curve's own first bend. A
     * Roman H4RG-10's is 3% over the first 3,000 DN.
     */
    private static final double HIDDEN_BEND = 0.03;

    /** Fits the rival shapes, starting from {@code trial}, and keeps one. */
    static CurveStart of(
            DetectorCurve trial, ShapeChoice.RivalShapes rivals, List<StepNoise> noise, CurveLimits limits) {
        DetectorCurve plain = trial.refitted(rivals.plain(), noise);
        double bend = plain.firstBend(STEPS);
        if (rivals.withAnomaly().isEmpty()) {
            boolean suspect = plain.shape().waves().isPresent() && bend > STEEPEST_RESPONSE;
            return suspect ? doubting(plain, bend) : new CurveStart(plain, 0);
        }
        DetectorCurve withAnomaly = trial.refitted(rivals.withAnomaly().get(), noise);
        if (withAnomaly.shape().waves().isEmpty()
                && (!limits.waves() || withAnomaly.shape().order() <= ShapeChoice.USUAL_ORDER)) {
            return new CurveStart(withAnomaly, 0);
        }
        double gap = Math.min(
                bend, Math.abs(plain.curve().slope(0) / withAnomaly.curve().slope(0) - 1));
        return gap < STEEPEST_RESPONSE ? doubting(plain, gap) : new CurveStart(withAnomaly, HIDDEN_BEND);
    }

    /** With even odds on two readings, the rms error of either is their gap over √2. */
    private static CurveStart doubting(DetectorCurve curve, double gap) {
        return new CurveStart(curve, gap / Math.sqrt(2));
    }
}
