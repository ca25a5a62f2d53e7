package org.flatcorr.measure.noise;

import java.util.Arrays;
import org.flatcorr.stats.Spread;

/**
 * How the bias of each channel moves in one dark, as its reference pixels show. Those at the ends of the lines give what
 * all channels share: they are read throughout the frame, so they see the stripes that the other pixels see. The end
 * lines give each channel's drift against the channels that hold those.
 */
final class ReferenceDrift {
    private static final double CLIP = 5;

    /** The centre and the spread for clipping come from about this many values. */
    private static final int SAMPLE = 500;

    private ReferenceDrift() {}

    /** By step and then by channel, in DN. It is 0 without reference pixels. */
    static double[][] of(LineLevels levels, DarkSet set, ReadOrder order) {
        int[] ends = set.references().lineEnds();
        int[] endLines = order.hasLevels() ? set.references().endLines() : new int[0];
        double[][] drift = new double[set.steps()][order.channels()];
        for (int step = 0; step < drift.length; step++) {
            float[][] ofChannels = levels.steps()[step];
            double[] own = drift[step];
            Arrays.setAll(
                    own,
                    c -> Arrays.stream(endLines)
                            .mapToDouble(line -> ofChannels[c][line])
                            .average()
                            .orElse(0));
            double shared = shared(levels.sides()[step], ofChannels, set, order);
            if (Double.isFinite(shared)) {
                double ofEdges = Arrays.stream(ends)
                        .mapToDouble(place -> own[order.channelAt(place)])
                        .average()
                        .orElseThrow();
                Arrays.setAll(own, c -> own[c] + shared - ofEdges);
            }
        }
        return drift;
    }

    /** The mean step at the ends of the lines. It is clipped about the lines' levels, so that no stripe is clipped. */
    private static double shared(float[][] sides, float[][] levels, DarkSet set, ReadOrder order) {
        int[] ends = set.references().lineEnds();
        int lines = order.activeLines();
        double[] excess = new double[ends.length * lines];
        double sum = 0;
        for (int end = 0; end < ends.length; end++) {
            float[] ofChannel = levels[order.channelAt(ends[end])];
            for (int i = 0, line = order.firstLine(); i < lines; i++, line++) {
                excess[end * lines + i] = sides[end][line] - ofChannel[line];
                sum += ofChannel[line];
            }
        }
        double[] some = new double[Math.min(SAMPLE, excess.length)];
        Arrays.setAll(some, i -> excess[(int) ((long) i * excess.length / some.length)]);
        Spread spread = Spread.ofFinite(some);
        double limit = CLIP * Math.max(spread.sigma(), set.quantum());
        return sum / excess.length
                + Arrays.stream(excess)
                        .filter(value -> Math.abs(value - spread.median()) <= limit)
                        .average()
                        .orElse(Double.NaN);
    }
}
