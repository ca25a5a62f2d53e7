package org.flatcorr.simulate.readout;

import org.flatcorr.base.Rows;
import org.flatcorr.base.Workers;
import org.flatcorr.simulate.random.Deviates;
import org.flatcorr.simulate.random.PinkNoise;
import org.flatcorr.simulate.settings.Clocking;
import org.flatcorr.simulate.settings.NoiseLevels;

/**
 * The 1/f noise of one exposure, after Rauscher 2015 (PASP 127, 1144): series in time that run on through the pauses
 * between lines and between reads, laid on the array in the order in which it is read.
 */
final class CorrelatedNoise {
    /** About this many samples of a series are made at once. */
    private static final int BATCH = 1 << 13;

    private final Clocking clocking;
    private final NoiseLevels levels;
    private final Deviates random;
    private final double gain;
    private final long totalLines;
    private final int batchLines;
    private final Workers workers;
    private final NoiseBatch[] batches;

    /** The noise of an exposure that lasts {@code reads} frame times. */
    CorrelatedNoise(Clocking clocking, NoiseLevels levels, double gain, int reads, Deviates random, Workers workers) {
        this.clocking = clocking;
        this.levels = levels;
        this.gain = gain;
        this.random = random;
        this.workers = workers;
        totalLines = clocking.linesBefore(reads, 0);
        batchLines = Math.max(1, BATCH / clocking.lineTime());
        batches = new NoiseBatch[workers.count()];
    }

    /** Puts the noise of one read, counted from 0, in {@code frame}, in DN. */
    void fill(int read, float[][] frame) {
        workers.forEach((clocking.lines() + batchLines - 1) / batchLines, (index, worker) -> {
            if (batches[worker] == null) {
                batches[worker] = new NoiseBatch();
            }
            int first = index * batchLines;
            batches[worker].fill(read, first, Math.min(batchLines, clocking.lines() - first), frame);
        });
    }

    /** One thread's working space. */
    private final class NoiseBatch {
        private final int period = clocking.lineTime();
        private final int halfPeriod = (period + 1) / 2;
        private final PinkNoise pink = new PinkNoise(totalLines * period);
        private final PinkNoise halfRate = new PinkNoise(totalLines * halfPeriod);
        private final float[] common = new float[batchLines * period];
        private final float[] samples = new float[batchLines * period];
        private final float[] column = new float[batchLines * halfPeriod];

        void fill(int read, int first, int lines, float[][] frame) {
            long before = clocking.linesBefore(read, first);
            int count = lines * period;
            if (levels.common() > 0) {
                pink.fill(
                        random.branch(Deviates.Purpose.COMMON), before * period, count, levels.common() / gain, common);
            }
            for (int channel = 0; channel < clocking.geometry().channels(); channel++) {
                if (levels.channel() > 0) {
                    Deviates own = random.branch(Deviates.Purpose.CHANNEL).branch(channel);
                    pink.fill(own, before * period, count, levels.channel() / gain, samples);
                    Rows.add(samples, 1, common, count);
                } else {
                    System.arraycopy(common, 0, samples, 0, count);
                }
                for (int parity = 0; parity < 2 && levels.columns() > 0; parity++) {
                    Deviates own = random.branch(Deviates.Purpose.COLUMNS).branch(2L * channel + parity);
                    halfRate.fill(own, before * halfPeriod, lines * halfPeriod, levels.columns() / gain, column);
                    addColumns(parity, lines);
                }
                for (int line = 0; line < lines; line++) {
                    place(line * period, channel, first + line, frame);
                }
            }
        }

        private void addColumns(int parity, int lines) {
            int count = (clocking.channelWidth() + 1 - parity) / 2;
            for (int line = 0; line < lines; line++) {
                int to = line * period + parity;
                int from = line * halfPeriod;
                for (int i = 0; i < count; i++) {
                    samples[to + 2 * i] += column[from + i];
                }
            }
        }

        private void place(int from, int channel, int line, float[][] frame) {
            int width = clocking.channelWidth();
            int start = channel * width;
            boolean backwards = clocking.isBackwards(channel);
            if (!clocking.isAlongX()) {
                for (int i = 0; i < width; i++) {
                    frame[start + (backwards ? width - 1 - i : i)][line] = samples[from + i];
                }
            } else if (backwards) {
                float[] row = frame[line];
                for (int i = 0; i < width; i++) {
                    row[start + width - 1 - i] = samples[from + i];
                }
            } else {
                System.arraycopy(samples, from, frame[line], start, width);
            }
        }
    }
}
