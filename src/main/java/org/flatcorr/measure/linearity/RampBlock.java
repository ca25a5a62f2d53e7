package org.flatcorr.measure.linearity;

/**
 * Some pixels of one flat, in its chosen frames. Values are in DN and rise with charge: those of a descending ramp are
 * negated.
 *
 * @param rate the flat's median rate, in DN per frame time
 * @param planes by frame and then by pixel; NaN where undefined
 * @param drift by frame: how far the reference pixels have moved since the first
 * @param ceiling the end of the 16-bit converter's range towards which the values rise
 */
public record RampBlock(StepTimes times, double rate, float[][] planes, double[] drift, float ceiling) {
    static final float FULL_SCALE = 65535;

    /** Whether a value is at either end of the converter's range. Some readouts store saturation at the far end. */
    public boolean isRail(float value) {
        return value == ceiling || value == ceiling - FULL_SCALE;
    }

    /** A copy of some of the pixels. */
    RampBlock pick(int[] pixels) {
        float[][] picked = new float[times.frames()][pixels.length];
        for (int frame = 0; frame < picked.length; frame++) {
            for (int i = 0; i < pixels.length; i++) {
                picked[frame][i] = planes[frame][pixels[i]];
            }
        }
        return new RampBlock(times, rate, picked, drift, ceiling);
    }
}
