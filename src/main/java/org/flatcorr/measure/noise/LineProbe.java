package org.flatcorr.measure.noise;

import java.util.Arrays;
import org.flatcorr.measure.tile.StripReader;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.stats.Spread;

/** Fills in the {@link LineLevels} and the {@link Strikes} of one dark, for bands that hold whole segments. */
final class LineProbe {
    /** Pixels further than this many σ from their segment's median are hit, hot or switching. */
    private static final double CLIP = 7;

    /** A leap of this many times that limit gives its neighbours about half a σ. */
    private static final float STRIKE = 3;

    /** σ comes from this many differences between two pixels of a segment. */
    private static final int PAIRS = 100;

    private final DarkSet set;
    private final ReadOrder order;
    private final Strikes strikes;
    private final int stride;

    /** Each line's place among the sampled ones, or −1. */
    private final int[] slots;

    private final StripReader reader = StripReader.maskingLimits();
    private final float[] segment;
    private float[] before = new float[0];
    private float[] now = new float[0];
    private float level;
    private float alternation;

    LineProbe(DarkSet set, ReadOrder order, Strikes strikes) {
        this.strikes = strikes;
        this.set = set;
        this.order = order;
        stride = order.isAlongX() ? 1 : set.geometry().width();
        segment = new float[order.width() + 2];
        slots = new int[order.lines()];
        Arrays.fill(slots, -1);
        int sampled = LineLevels.sampledLines(set, order);
        for (int slot = 0; slot < sampled; slot++) {
            slots[order.firstLine() + (int) ((2L * slot + 1) * order.activeLines() / (2L * sampled))] = slot;
        }
    }

    void measure(Ramp dark, Region band, LineLevels out) {
        int size = (int) band.area();
        if (now.length < size) {
            now = new float[size];
            before = new float[size];
        }
        int first = set.frames().first();
        reader.read(set.darks().get(0), first, band, before);
        for (int frame = 0; frame <= set.steps(); frame++) {
            reader.read(dark, first + frame, band, now);
            float[] change = before;
            float[] values = now;
            for (int i = 0; i < size; i++) {
                change[i] = values[i] - change[i];
            }
            measure(change, band, frame - 1, out);
            before = values;
            now = change;
        }
    }

    /** Step −1 is that from the first dark's first frame. */
    private void measure(float[] change, Region band, int step, LineLevels out) {
        boolean alongX = order.isAlongX();
        int firstLine = alongX ? band.y() : 0;
        int lines = alongX ? band.height() : band.width();
        int firstChannel = alongX ? 0 : order.channelAt(band.y());
        int channels = alongX ? order.channels() : 1;
        float limit = order.hasLevels() ? limit(change, band, firstLine, lines, firstChannel, channels) : 0;
        int[] ends = set.references().lineEnds();
        for (int line = firstLine; line < firstLine + lines; line++) {
            for (int end = 0; step >= 0 && end < ends.length; end++) {
                if (alongX || order.channelAt(ends[end]) == firstChannel) {
                    out.sides()[step][end][line] = change[index(band, line, ends[end])];
                }
            }
            for (int channel = firstChannel; order.hasLevels() && channel < firstChannel + channels; channel++) {
                int length = order.end(channel) - order.start(channel);
                int from = index(band, line, order.start(channel));
                gather(change, from, length);
                if (average(length, limit) < length && step >= 0) {
                    markStrikes(band.y() * band.width() + from, length, level + STRIKE * limit, step);
                }
                if (step < 0) {
                    out.offsets()[channel][line] = level;
                } else {
                    out.steps()[step][channel][line] = level;
                    out.alternations()[step][channel][line] = alternation;
                    if (slots[line] >= 0) {
                        sample(limit, out.samples()[step][channel], slots[line]);
                    }
                }
            }
        }
    }

    private int index(Region band, int line, int place) {
        return order.isAlongX() ? (line - band.y()) * band.width() + place : (place - band.y()) * band.width() + line;
    }

    private float limit(float[] change, Region band, int firstLine, int lines, int firstChannel, int channels) {
        // An odd distance of half a segment takes in the stripes and the alternation.
        int apart = order.width() / 2 | 1;
        int room = order.width() - apart;
        long all = (long) lines * channels * room;
        double[] gaps = new double[(int) Math.min(PAIRS, all)];
        for (int pair = 0; pair < gaps.length; pair++) {
            long pick = (2 * pair + 1) * all / (2L * gaps.length);
            int channel = firstChannel + (int) (pick / room % channels);
            int at =
                    index(band, firstLine + (int) (pick / room / channels), order.start(channel) + (int) (pick % room));
            gaps[pair] = change[at + apart * stride] - change[at];
        }
        double sigma = Spread.ofFinite(gaps).sigma() / Math.sqrt(2);
        return Double.isNaN(sigma) ? Float.MAX_VALUE : (float) (CLIP * Math.max(sigma, set.quantum() / 2));
    }

    private void gather(float[] change, int from, int length) {
        if (stride == 1) {
            System.arraycopy(change, from, segment, 0, length);
        } else {
            for (int i = 0; i < length; i++) {
                segment[i] = change[from + i * stride];
            }
        }
    }

    private void markStrikes(int firstPixel, int length, float above, int step) {
        for (int i = 0; i < length; i++) {
            if (segment[i] > above) {
                strikes.mark(firstPixel + i * stride, step);
            }
        }
    }

    /** Sets the level and the alternation, which are 0 if no pixel is defined. It gives the number of pixels kept. */
    private int average(int length, float limit) {
        int quarter = length / 4;
        float guess = Math.max(
                Math.min(segment[quarter], segment[3 * quarter]),
                Math.min(Math.max(segment[quarter], segment[3 * quarter]), segment[2 * quarter + 1]));
        // A guess that keeps nearly all is as good as the median, which takes much longer.
        int kept = averageAbout(guess, length, limit);
        if (kept >= length - Math.max(1, length / 8) && Math.abs(level - guess) <= limit / 3) {
            return kept;
        }
        double[] values = new double[length];
        Arrays.setAll(values, i -> segment[i]);
        return averageAbout((float) Spread.ofFinite(values).median(), length, limit);
    }

    private int averageAbout(float centre, int length, float limit) {
        float even = 0;
        float odd = 0;
        int evens = (length + 1) / 2;
        int odds = evens;
        float[] values = segment;
        // An odd length is made even with a value that is never kept.
        values[length] = Float.NaN;
        for (int i = 0; i < length; i += 2) {
            float first = values[i] - centre;
            float second = values[i + 1] - centre;
            if (Math.abs(first) <= limit) {
                even += first;
            } else {
                evens--;
            }
            if (Math.abs(second) <= limit) {
                odd += second;
            } else {
                odds--;
            }
        }
        level = evens + odds == 0 ? 0 : centre + (even + odd) / (evens + odds);
        alternation = evens == 0 || odds == 0 ? 0 : (even / evens - odd / odds) / 2;
        return evens + odds;
    }

    private void sample(float limit, float[] samples, int slot) {
        int length = order.innerWidth();
        int margin = order.margin();
        for (int i = 0; i < length; i++) {
            float value = segment[margin + i] - level;
            samples[slot * length + i] = Math.abs(value) <= limit ? value : 0;
        }
    }
}
