package org.flatcorr.measure.survey;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.stats.Spread;

/** The median ramp of a {@link RampSample}: how bright an exposure is, and where it starts and stops rising. */
public final class LightCurve {
    /** The median of each step is taken over at most this many of the sample's pixels. */
    private static final int PIXELS = 250;

    private final RampSample sample;
    private final ReadPattern pattern;

    /** The signal at each frame, and the rate of the step that starts there. Both are indexed by frame number. */
    private final double[] signals;

    private final double[] rates;
    private final double rate;
    private final double quantum;

    public LightCurve(RampSample sample) {
        this.sample = sample;
        pattern = sample.ramp().pattern();
        int steps = pattern.frames() - 1;
        signals = new double[pattern.frames() + 1];
        rates = new double[steps + 1];
        int count = Math.min(PIXELS, sample.pixels());
        for (int j = sample.first(); j <= steps; j++) {
            double[] changes = new double[count];
            int defined = 0;
            for (int i = 0; i < count; i++) {
                changes[defined] = sample.signal(i * sample.pixels() / count, j, j + 1);
                defined += Double.isFinite(changes[defined]) ? 1 : 0;
            }
            double step = defined == 0
                    ? 0
                    : Spread.of(Arrays.copyOf(changes, defined)).median();
            signals[j + 1] = signals[j] + step;
            rates[j] = step / duration(j, j + 1);
        }
        int counted = pattern.frames() - sample.first();
        int window = Math.min(counted, Math.max(3, counted / 4));
        quantum = ValueSteps.of(sample);
        rate = IntStream.rangeClosed(sample.first(), pattern.frames() - window)
                .mapToDouble(from -> medianRate(from, from + window))
                .max()
                .orElse(0);
    }

    public RampSample sample() {
        return sample;
    }

    public Ramp ramp() {
        return sample.ramp();
    }

    /**
     * The highest median rate over a quarter of the ramp, or over three steps if that is more, in DN per frame time.
     */
    public double rate() {
        return rate;
    }

    /** The mean rate between two frames. */
    public double rate(int from, int to) {
        return (signals[to] - signals[from]) / duration(from, to);
    }

    /** The signal at a frame, above that of the first that counts, in DN. */
    public double signal(int frame) {
        return signals[frame];
    }

    /** The last frame before the signal passes {@code signal} DN. */
    public int lastFrameUpTo(double signal) {
        int frame = 1;
        while (frame < pattern.frames() && signals[frame + 1] <= signal) {
            frame++;
        }
        return frame;
    }

    /** The mean rate from the first frame until the signal is about {@code signal} DN, precise even in a faint flat. */
    public double rateUpTo(double signal) {
        int last = Math.min(pattern.frames(), Math.max(sample.first() + 1, lastFrameUpTo(signal)));
        return sample.signal(sample.first(), last).median() / duration(sample.first(), last);
    }

    /** The median of the rates of the steps between two frames. */
    public double medianRate(int from, int to) {
        return Spread.of(Arrays.copyOfRange(rates, from, to)).median();
    }

    /** The largest rise in DN from any frame to a later one. */
    public double rise() {
        double lowest = 0;
        double rise = 0;
        for (double signal : signals) {
            lowest = Math.min(lowest, signal);
            rise = Math.max(rise, signal - lowest);
        }
        return rise;
    }

    /** The noise of one step of this curve, in DN: that of the median, and what all pixels share. */
    public double noise() {
        double[] changes = IntStream.range(sample.first(), pattern.frames() - 1)
                .mapToDouble(
                        j -> Math.abs(rates[j + 1] - rates[j]) * Math.min(duration(j, j + 1), duration(j + 1, j + 2)))
                .sorted()
                .toArray();
        // The median of |x − y| is close to the standard deviation of x. Medians of integers move in steps.
        return Math.max(1, quantum) / 2 + (changes.length == 0 ? 0 : changes[(changes.length - 1) / 2]);
    }

    /** The step in which the stored values move, in DN; 0 if they are continuous. */
    public double quantum() {
        return quantum;
    }

    /** The time between two frames. */
    public double duration(int from, int to) {
        return pattern.duration(from, to);
    }
}
