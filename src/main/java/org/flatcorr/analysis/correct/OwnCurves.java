package org.flatcorr.analysis.correct;

import java.util.Optional;
import java.util.stream.IntStream;
import org.flatcorr.base.Rows;
import org.flatcorr.model.Kernel;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.InvertibleResponse;
import org.flatcorr.result.section.linearity.LinearityFlag;
import org.flatcorr.result.section.linearity.PixelLinearity;
import org.flatcorr.stats.Spread;

/** Each pixel's own curve and limit, as {@code linearity} measured them. */
final class OwnCurves implements Linearizer {
    /** The typical range and the scale come from so many pixels. */
    private static final int SAMPLE = 1000;

    private final PixelLinearity pixels;
    private final Region active;

    /** The range above the bias for a pixel that has none of its own. */
    private final float typicalRange;

    private final float scale;

    /**
     * For the light-sensitive pixels {@code active}.
     *
     * @param ofFlats the curve of a characterization whose gain is to apply. Both curves have a slope of 1 at the reset,
     *     but that is an extrapolation for each. So the pixels' are scaled to meet it at half the range.
     */
    OwnCurves(PixelLinearity pixels, Region active, Optional<InvertibleResponse> ofFlats) {
        this.pixels = pixels;
        this.active = active;
        typicalRange = (float) median((x, y) -> range(y * pixels.planes().width() + x));
        scale = ofFlats.map(curve -> {
                    double signal = Math.min(typicalRange, curve.signalMax()) / 2;
                    return median((x, y) -> curve.linear(signal)
                            / pixels.linearize(
                                    x,
                                    y,
                                    pixels.planes().bias()[y * pixels.planes().width() + x] + pixels.sign() * signal));
                })
                .orElse(1.0)
                .floatValue();
    }

    @Override
    public RowCurves row(int y, float[] zero) {
        float[] atReset = new float[zero.length];
        aboveBias(y, zero, atReset);
        return (raw, out) -> {
            aboveBias(y, raw, out);
            Rows.combine(out, scale, out, -scale, atReset, out.length);
        };
    }

    @Override
    public float[] limits(int y, float[] zero) {
        float[] limits = new float[zero.length];
        for (int i = 0; i < limits.length; i++) {
            int pixel = y * pixels.planes().width() + active.x() + i;
            float range = Float.isNaN(range(pixel)) ? typicalRange : range(pixel);
            boolean open = LinearityFlag.UNSATURATED.isIn((int) pixels.planes().flags()[pixel]);
            limits[i] = turned(pixels.planes().bias()[pixel]) + (open ? REACH * range : range);
        }
        return limits;
    }

    private void aboveBias(int y, float[] raw, float[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = (float) pixels.linearize(active.x() + i, y, turned(raw[i]));
        }
    }

    /** Turns a rising value into one as the calibration's flats stored it, and back. */
    private float turned(float value) {
        return pixels.sign() > 0 ? value : RawBand.TOP - value;
    }

    private float range(int pixel) {
        return pixels.sign() * (pixels.planes().limit()[pixel] - pixels.planes().bias()[pixel]);
    }

    /** Over pixels that are spread evenly over the array, by steps of the golden ratio. */
    private double median(Kernel.Values value) {
        return Spread.ofFinite(IntStream.range(0, SAMPLE)
                        .mapToDouble(i -> value.at(
                                active.x() + (int) (i * 0.618034 % 1 * active.width()),
                                active.y() + (int) ((long) i * active.height() / SAMPLE)))
                        .toArray())
                .median();
    }
}
