package org.flatcorr.measure.linearity;

import java.util.stream.DoubleStream;
import org.flatcorr.model.time.ReadPattern;

/**
 * When the chosen frames of a ramp were read, and what that means for the noise of the steps between them. Frames and steps
 * count from 0 here, and step j runs from frame j to frame j + 1. Times are in frame times since the reset.
 *
 * <p>With a shot noise of variance 1 per frame time, a frame that averages reads at tᵢ has the variance
 * τ = mean over i, k of min(tᵢ, t_k), and its covariance with any later frame is its mean time.
 */
public final class StepTimes {
    private final double[] time;
    private final double[] scatter;
    private final double[] shot;
    private final double[] read;
    private final boolean averaged;

    public StepTimes(ReadPattern sinceReset) {
        int frames = sinceReset.frames();
        time = new double[frames];
        scatter = new double[frames];
        shot = new double[frames];
        read = new double[frames];
        for (int j = 0; j < frames; j++) {
            double[] reads = sinceReset.reads(j + 1);
            int n = reads.length;
            time[j] = sinceReset.time(j + 1);
            read[j] = 1.0 / n;
            double squares = 0;
            for (int i = 0; i < n; i++) {
                shot[j] += reads[i] * (2.0 * (n - i) - 1) / n / n;
                squares += (reads[i] - time[j]) * (reads[i] - time[j]);
            }
            scatter[j] = Math.sqrt(squares / n);
        }
        averaged = DoubleStream.of(read).anyMatch(share -> share < 1);
    }

    public int frames() {
        return time.length;
    }

    public double time(int frame) {
        return time[frame];
    }

    public double duration(int step) {
        return time[step + 1] - time[step];
    }

    /** Whether any frame is the mean of several reads. */
    public boolean isAveraged() {
        return averaged;
    }

    /** The rms scatter of the times of a frame's reads. */
    public double scatter(int frame) {
        return scatter[frame];
    }

    /** The variance of a step's rise, for a shot noise of variance 1 per frame time. */
    public double shotVariance(int step) {
        return shot[step] + shot[step + 1] - 2 * time[step];
    }

    /** The same for a read noise of variance 1. */
    public double readVariance(int step) {
        return read[step] + read[step + 1];
    }

    /** The covariance of a step's rise with the next one's, from that shot noise. */
    public double shotCovariance(int step) {
        return time[step + 1] - shot[step + 1];
    }

    /** The same from that read noise. */
    public double readCovariance(int step) {
        return -read[step + 1];
    }
}
