package org.flatcorr.measure.noise;

/**
 * What the pixels of one dark have in common, in the form that {@link PixelProbe} takes out. Arrays end with channel and
 * line.
 *
 * @param offsets the first frame's level above that of the first dark
 * @param rises by frame, the level above that of the first frame
 * @param rates the slope of that level, less the slope of the reference pixels
 * @param ramp by frame, the mean rise of the light-sensitive lines less that of the reference pixels
 */
record SharedLevels(float[][] offsets, float[][][] rises, float[][] rates, double[] ramp) {
    /** It turns the steps of {@code levels} into the rises, in place. */
    static SharedLevels of(LineLevels levels, DarkSet set, ReadOrder order, RampMoments moments) {
        double[][] drifts = ReferenceDrift.of(levels, set, order);
        float[][][] rises = new float[set.steps() + 1][][];
        rises[0] = new float[order.channels()][order.lines()];
        System.arraycopy(levels.steps(), 0, rises, 1, set.steps());
        float[][] rates = new float[order.channels()][order.lines()];
        double[] ramp = new double[rises.length];
        for (int channel = 0; channel < order.channels(); channel++) {
            double reference = 0;
            for (int frame = 1; frame < rises.length; frame++) {
                reference += drifts[frame - 1][channel];
                float[] rise = rises[frame][channel];
                for (int line = 0; line < rise.length; line++) {
                    rise[line] += rises[frame - 1][channel][line];
                    rates[channel][line] += (float) (moments.slopeWeight(frame) * (rise[line] - reference));
                }
                ramp[frame] += (mean(rise, order.firstLine(), order.activeLines()) - reference) / order.channels();
            }
        }
        return new SharedLevels(levels.offsets(), rises, rates, ramp);
    }

    static double mean(float[] values, int from, int count) {
        double sum = 0;
        for (int i = from; i < from + count; i++) {
            sum += values[i];
        }
        return sum / count;
    }
}
