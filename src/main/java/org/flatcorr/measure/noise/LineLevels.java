package org.flatcorr.measure.noise;

/**
 * What the pixels of each segment share in one dark, in DN and rising with charge. Arrays are by step, then by channel,
 * then by line.
 *
 * @param offsets the level of the first frame above that of the first dark, by channel and line
 * @param steps the clipped mean of each step
 * @param alternations half the difference between a step's even and odd pixels
 * @param samples the steps of single pixels less their segment's level, on some of the lines; clipped ones are 0
 * @param sides the steps of the reference pixels at the ends of the lines, by step, then by their place, then by line
 */
record LineLevels(
        float[][] offsets, float[][][] steps, float[][][] alternations, float[][][] samples, float[][][] sides) {
    /** The spectrum within lines takes about this many steps of single pixels from each dark. */
    private static final double SAMPLED = 2e6;

    static LineLevels empty(DarkSet set, ReadOrder order) {
        int channels = order.channels();
        return new LineLevels(
                new float[channels][order.lines()],
                new float[set.steps()][channels][order.lines()],
                new float[set.steps()][channels][order.lines()],
                new float[set.steps()][channels][sampledLines(set, order) * order.innerWidth()],
                new float[set.steps()][set.references().lineEnds().length][order.lines()]);
    }

    /** The number of lines in the samples. They are spread evenly over the light-sensitive ones. */
    static int sampledLines(DarkSet set, ReadOrder order) {
        double perLine = (double) set.steps() * order.channels() * order.width();
        return order.hasLevels() ? (int) Math.min(order.activeLines(), Math.ceil(SAMPLED / perLine)) : 0;
    }
}
