package org.flatcorr.measure.survey;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.flatcorr.stats.Spread;

/**
 * The two numbers by which the checks know an image of a sample's pixels, such as the difference of two frames. Both
 * are robust, and are NaN if no pixel is defined.
 *
 * @param level the median, in DN
 * @param roughness the standard deviation from one pixel to the next in its row, in DN. Uneven light, stripes and
 *     offsets of whole channels do not add to it.
 */
public record SampleImage(double level, double roughness) {
    /** The relative standard error of a roughness from n pixels is this over √n. */
    private static final double ROUGHNESS_ERROR = 1.4;

    /** A difference within one exposure is judged by about this many pixels, since there is one for every frame. */
    private static final int FEW_PIXELS = 500;

    /** The image that has {@code value} at each of the sample's evenly spread pixels. */
    public static SampleImage of(RampSample sample, IntToDoubleFunction value) {
        return of(sample, 1, value);
    }

    /** The change from one frame to another, rising with charge, less that of the reference pixels. */
    public static SampleImage change(RampSample sample, int from, int to) {
        double drift = sample.referencesAbove(to, sample, from);
        return of(sample, Math.max(1, sample.pixels() / FEW_PIXELS), p -> sample.signal(p, from, to) - drift);
    }

    /** A frame of one exposure less a frame of another, and likewise less the reference pixels. */
    public static SampleImage above(RampSample sample, int frame, RampSample base, int baseFrame) {
        double drift = sample.referencesAbove(frame, base, baseFrame);
        return of(sample, p -> sample.sign() * (sample.value(p, frame) - base.value(p, baseFrame)) - drift);
    }

    /** The relative standard error of a roughness from all of a sample's pixels. */
    public static double roughnessError(RampSample sample) {
        return ROUGHNESS_ERROR / Math.sqrt(sample.pixels());
    }

    private static SampleImage of(RampSample sample, int stride, IntToDoubleFunction value) {
        double[] values = new double[(sample.pixels() - 1) / stride];
        double[] gaps = new double[values.length];
        Arrays.setAll(values, i -> value.applyAsDouble(i * stride + 1));
        Arrays.setAll(gaps, i -> values[i] - value.applyAsDouble(i * stride));
        return new SampleImage(
                Spread.ofFinite(values).median(), Spread.ofFinite(gaps).sigma() / Math.sqrt(2));
    }
}
