package org.flatcorr.measure.correlate;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.flatcorr.base.Progress;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Ramp;

/**
 * Finds the pixels of a band that are unusable anywhere in a range of frames of any exposure: undefined, saturated,
 * far from their surroundings in response, or hit by a jump. It does not depend on the frames that are correlated.
 * An instance is for one thread.
 */
final class CommonMask {
    private static final int TILE = 128;
    private static final int SAMPLE = 512;
    private static final double NOISE_SIGMAS = 6;

    private final CorrelationPlan plan;
    private final Progress progress;
    private final Lines lines;
    private final int width;
    private final int tiles;
    private final float[] sample = new float[SAMPLE];
    private int rows;
    private boolean[] bad;

    CommonMask(CorrelationPlan plan, Progress progress) {
        this.plan = plan;
        this.progress = progress;
        lines = new Lines(plan.region());
        width = plan.region().width();
        tiles = Math.max(1, width / TILE);
    }

    /** For each pixel of {@code count} rows from the region's row {@code y}: whether it is unusable. */
    boolean[] find(Exposures exposures, int y, int count) {
        rows = count;
        bad = new boolean[rows * width];
        for (List<Ramp> ramps : List.of(exposures.flats(), exposures.darks())) {
            float[] sum = new float[bad.length];
            for (Ramp ramp : ramps) {
                int last = Math.min(plan.range().last(), ramp.frames());
                if (last > plan.range().first()) {
                    search(ramp, y, last, sum);
                }
            }
            eachTile((from, to) -> {
                Robust total = robust(i -> sum[i], from, to);
                double reach = Math.max(plan.spread() * Math.abs(total.median()), NOISE_SIGMAS * total.sigma());
                flag(sum, 0, sum, total.median(), reach, from, to);
            });
        }
        return bad;
    }

    /** Flags the jumps of one ramp, and adds its whole signal to {@code sum}. */
    private void search(Ramp ramp, int y, int last, float[] sum) {
        float[] before = new float[bad.length];
        float[] now = new float[bad.length];
        float[] total = new float[bad.length];
        float[] step = new float[bad.length];
        int first = plan.range().first();
        lines.read(ramp, first, y, rows, before);
        lines.read(ramp, last, y, rows, total);
        for (int i = 0; i < total.length; i++) {
            total[i] -= before[i];
            sum[i] += total[i];
        }
        ReadPattern times = ramp.pattern();
        for (int frame = first + 1; frame <= last && last > first + 1; frame++) {
            progress.checkCancelled();
            lines.read(ramp, frame, y, rows, now);
            for (int i = 0; i < step.length; i++) {
                step[i] = now[i] - before[i];
                before[i] = now[i];
            }
            // Each pixel is compared with its share of its own signal, which takes out the flat pattern.
            float share =
                    (float) ((times.time(frame) - times.time(frame - 2 + 1)) / (times.time(last) - times.time(first)));
            eachTile((from, to) -> {
                Robust excess = robust(i -> step[i] - share * total[i], from, to);
                flag(step, share, total, excess.median(), plan.jumpSigma() * excess.sigma(), from, to);
            });
        }
    }

    private interface Columns {
        void run(int from, int to);
    }

    private void eachTile(Columns task) {
        for (int tile = 0; tile < tiles; tile++) {
            task.run(tile * width / tiles, (tile + 1) * width / tiles);
        }
    }

    private Robust robust(IntToDoubleFunction value, int from, int to) {
        int area = rows * (to - from);
        int count = Math.min(SAMPLE, area);
        for (int k = 0; k < count; k++) {
            // Every row is sampled, and at columns that differ from row to row.
            int i = (int) ((long) k * area / count);
            int row = i / (to - from);
            sample[k] = (float) value.applyAsDouble(row * width + from + (i + 7 * row) % (to - from));
        }
        return Robust.of(sample, count);
    }

    private void flag(float[] values, float share, float[] total, double centre, double reach, int from, int to) {
        for (int row = 0; row < rows; row++) {
            for (int i = row * width + from; i < row * width + to; i++) {
                if (!(Math.abs(values[i] - share * total[i] - centre) <= reach)) {
                    bad[i] = true;
                }
            }
        }
    }
}
