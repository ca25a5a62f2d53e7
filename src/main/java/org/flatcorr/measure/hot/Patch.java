package org.flatcorr.measure.hot;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.flatcorr.model.Lag;
import org.flatcorr.result.section.hot.HotPixel;
import org.flatcorr.stats.Spread;

/**
 * The 5×5 pixels round a hot pixel, in DN. The inner nine hold its charge, spread by the IPC kernel K of Hirata &amp;
 * Choi 2020, eq. 8. The outer 16, the ring, give the background.
 */
final class Patch {
    /** From the centre to the ring, in pixels. */
    static final int REACH = 2;

    static final int SIDE = 2 * REACH + 1;

    /** Where the pixels lie, seen from the centre. */
    static final List<Lag> PIXELS = Lag.within(REACH);

    static final List<Lag> RING = PIXELS.stream()
            .filter(lag -> Math.max(Math.abs(lag.dx()), Math.abs(lag.dy())) == REACH)
            .toList();

    /** Row after row. */
    private final float[] values;

    private Patch(float[] values) {
        this.values = values;
    }

    /** The patch round a pixel of an image whose rows have {@code width} pixels. */
    static Patch cut(float[] image, int width, int column, int row) {
        float[] values = new float[SIDE * SIDE];
        for (int line = 0; line < SIDE; line++) {
            System.arraycopy(image, (row - REACH + line) * width + column - REACH, values, line * SIDE, SIDE);
        }
        return new Patch(values);
    }

    /** Each pixel's median over the patches of several darks, passed through {@code linear}. */
    static Patch linearMedian(List<Patch> darks, DoubleUnaryOperator linear) {
        float[] values = new float[SIDE * SIDE];
        double[] sample = new double[darks.size()];
        for (int i = 0; i < values.length; i++) {
            for (int dark = 0; dark < sample.length; dark++) {
                sample[dark] = darks.get(dark).values[i];
            }
            values[i] = (float) linear.applyAsDouble(median(sample));
        }
        return new Patch(values);
    }

    Patch minus(Patch other) {
        float[] difference = new float[values.length];
        for (int i = 0; i < values.length; i++) {
            difference[i] = values[i] - other.values[i];
        }
        return new Patch(difference);
    }

    float centre() {
        return at(0, 0);
    }

    float ringMedian() {
        double[] ring = new double[RING.size()];
        for (int i = 0; i < ring.length; i++) {
            ring[i] = at(RING.get(i));
        }
        return median(ring);
    }

    /** The centre less the mean of the ring. */
    double aboveRing() {
        double signal = centre();
        for (Lag lag : RING) {
            signal -= at(lag) / RING.size();
        }
        return signal;
    }

    /** The largest of the 24 values round the centre; NaN if any is undefined. */
    float brightestNeighbour() {
        float brightest = Float.NEGATIVE_INFINITY;
        for (Lag lag : PIXELS) {
            if (lag.dx() != 0 || lag.dy() != 0) {
                brightest = Math.max(brightest, at(lag));
            }
        }
        return brightest;
    }

    /** The averages from which the IPC follows, with the background taken from these pixels of the ring. */
    HotPixel.Reading reading(List<Lag> backgroundPixels) {
        float background = 0;
        for (Lag lag : backgroundPixels) {
            background += at(lag) / backgroundPixels.size();
        }
        float horizontal = at(-1, 0) + at(1, 0);
        float vertical = at(0, -1) + at(0, 1);
        float corners = at(-1, -1) + at(1, -1) + at(-1, 1) + at(1, 1);
        return new HotPixel.Reading(
                centre(), (horizontal + vertical) / 4, corners / 4, (horizontal - vertical) / 4, background);
    }

    private float at(Lag lag) {
        return at(lag.dx(), lag.dy());
    }

    private float at(int dx, int dy) {
        return values[(dy + REACH) * SIDE + dx + REACH];
    }

    /** In the precision of the pixels. Reorders its argument. */
    private static float median(double[] sample) {
        return (float) Spread.of(sample).median();
    }
}
