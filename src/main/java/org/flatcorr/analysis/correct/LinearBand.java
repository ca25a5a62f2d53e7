package org.flatcorr.analysis.correct;

import java.util.Arrays;
import java.util.BitSet;
import org.flatcorr.base.Rows;
import org.flatcorr.model.time.ReadPattern;

/**
 * The linear signal since the reset in one band of rows, frame after frame.
 *
 * <p>A pixel that has no value still gets a stand-in, so that its neighbours can be corrected. A saturated one stays
 * at its limit, and an undefined one takes the mean of its neighbours.
 */
final class LinearBand {
    /** What {@link #saturatedFrom} holds for a pixel that has not saturated. */
    static final short NEVER = 0;

    private final RawBand raw;
    private final ReadPattern times;
    private final Linearizer.RowCurves[] curves;
    private final boolean straighten;
    private final int width;
    private final float[][] zero;
    private final float[][] limits;
    private final float[][] values;
    private final float[][] earlier;
    private final float[][] spare;
    private final short[][] saturatedFrom;
    private final BitSet[] unknown;
    private double earlierTime;

    LinearBand(RawBand raw, CorrectionPlan plan) {
        this.raw = raw;
        times = plan.times();
        straighten = plan.steps().contains(CorrectionStep.LINEARITY);
        width = raw.region().width();
        int rows = raw.region().height();
        zero = new ZeroLevels(raw, times, plan.curves()).find(plan.firstFrame());
        limits = new float[rows][];
        curves = new Linearizer.RowCurves[rows];
        values = new float[rows][width];
        earlier = new float[rows][];
        spare = new float[2][width];
        saturatedFrom = new short[rows][width];
        unknown = new BitSet[rows];
        for (int y = 0; y < rows; y++) {
            for (int x = 0; x < width; x++) {
                if (zero[y][x] == Float.POSITIVE_INFINITY) {
                    saturatedFrom[y][x] = (short) plan.firstFrame();
                    zero[y][x] = levelBeside(zero[y], x);
                }
            }
            limits[y] = plan.curves().limits(raw.region().y() + y, zero[y]);
            curves[y] = plan.curves().row(raw.region().y() + y, zero[y]);
            earlier[y] = zero[y].clone();
            unknown[y] = new BitSet(width);
        }
    }

    /** Fills {@code signal} with the next frame, stand-ins included. */
    void next(int frame, float[][] signal) {
        raw.read(frame, values);
        double time = times.time(frame);
        // By this share of the step since the last frame, the reads of an averaged frame scatter about their mean.
        float scatter = time > earlierTime
                ? (float) (Math.sqrt(CorrectionPlan.variance(times, frame)) / (time - earlierTime))
                : 0;
        for (int y = 0; y < signal.length; y++) {
            holdSaturated(frame, y, scatter);
            linearize(y, scatter, signal[y]);
            System.arraycopy(values[y], 0, earlier[y], 0, width);
            unknown[y].clear();
            for (int x = 0; x < width; x++) {
                if (Float.isNaN(signal[y][x]) || saturatedFrom[y][x] != NEVER) {
                    unknown[y].set(x);
                }
            }
        }
        earlierTime = time;
        fillUndefined(signal);
    }

    /** Puts NaN where the last frame's row {@code y} holds a stand-in. */
    void blank(int y, float[] row) {
        unknown[y].stream().forEach(x -> row[x] = Float.NaN);
    }

    /** For each pixel of a row, the first frame in which it was saturated, or {@link #NEVER}. */
    short[] saturatedFrom(int y) {
        return saturatedFrom[y];
    }

    /** An averaged frame is saturated if its last read is. Evenly spaced reads reach √3 times their scatter. */
    private void holdSaturated(int frame, int y, float scatter) {
        float[] value = values[y];
        float[] limit = limits[y];
        float reach = (float) Math.sqrt(3) * scatter;
        for (int x = 0; x < width; x++) {
            if (saturatedFrom[y][x] == NEVER
                    && (value[x] > limit[x]
                            || value[x] == Float.POSITIVE_INFINITY
                            || value[x] + reach * (value[x] - earlier[y][x]) > limit[x])) {
                saturatedFrom[y][x] = (short) frame;
            }
            if (saturatedFrom[y][x] != NEVER) {
                value[x] = Math.min(Float.isFinite(value[x]) ? value[x] : RawBand.TOP, limit[x]);
            }
        }
    }

    /**
     * The mean of linear reads is not the linear value of their mean. To second order in the curve it is the mean of two
     * values, one scatter to either side.
     */
    private void linearize(int y, float scatter, float[] out) {
        if (!straighten) {
            Rows.combine(out, 1, values[y], -1, zero[y], width);
        } else if (scatter == 0) {
            curves[y].linearize(values[y], out);
        } else {
            Arrays.fill(out, 0);
            for (float side : new float[] {-scatter, scatter}) {
                for (int x = 0; x < width; x++) {
                    float rise = values[y][x] - earlier[y][x];
                    spare[0][x] = values[y][x] + (Float.isNaN(rise) ? 0 : side * rise);
                }
                curves[y].linearize(spare[0], spare[1]);
                Rows.add(out, 0.5f, spare[1], width);
            }
        }
    }

    private void fillUndefined(float[][] signal) {
        for (int y = 0; y < signal.length; y++) {
            for (int x = unknown[y].nextSetBit(0); x >= 0; x = unknown[y].nextSetBit(x + 1)) {
                if (Float.isNaN(signal[y][x])) {
                    signal[y][x] = meanAround(signal, x, y);
                }
            }
        }
    }

    /** The mean of the neighbours that have a value or a stand-in; 0 if none has. */
    private float meanAround(float[][] signal, int x, int y) {
        float sum = 0;
        int count = 0;
        for (int row = Math.max(0, y - 1); row <= Math.min(signal.length - 1, y + 1); row++) {
            for (int column = Math.max(0, x - 1); column <= Math.min(width - 1, x + 1); column++) {
                if (!Float.isNaN(signal[row][column])) {
                    sum += signal[row][column];
                    count++;
                }
            }
        }
        return count == 0 ? 0 : sum / count;
    }

    /** The nearest known level in a row, for a pixel whose own cannot be found. */
    private static float levelBeside(float[] levels, int x) {
        for (int distance = 1; distance < levels.length; distance++) {
            for (int other : new int[] {x - distance, x + distance}) {
                if (other >= 0 && other < levels.length && Float.isFinite(levels[other])) {
                    return levels[other];
                }
            }
        }
        return Float.NaN;
    }
}
