package org.flatcorr.measure.correlate;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.base.Progress;
import org.flatcorr.model.Lag;
import org.flatcorr.model.time.Frames;
import org.flatcorr.ramp.Ramp;

/**
 * Correlates one band of rows. Each exposure is compared with the ones before it, scaled to its level; these N − 1
 * contrasts are free of the fixed pattern and independent of each other. An instance is for one thread.
 */
final class BandCorrelator {
    /**
     * What one band holds, with lags in the order of {@link Lag#within}.
     *
     * @param products for each contrast, the sum over pairs of pixels at each lag
     * @param signal the mean signal over the plan's range
     */
    record Sums(double[][] products, double signal) {}

    private final CorrelationPlan plan;
    private final Progress progress;
    private final Lines lines;
    private final int y;
    private final int rows;
    private final int width;
    private final boolean[] bad;
    private final int usable;
    private final float[] early;
    private final float[] late;

    /** The band of the mask {@code bad}, which starts at the region's row {@code y}. */
    BandCorrelator(CorrelationPlan plan, int y, boolean[] bad, Progress progress) {
        this.plan = plan;
        this.y = y;
        this.bad = bad;
        this.progress = progress;
        lines = new Lines(plan.region());
        width = plan.region().width();
        rows = bad.length / width;
        usable = (int) IntStream.range(0, bad.length).filter(i -> !bad[i]).count();
        early = new float[bad.length];
        late = new float[bad.length];
    }

    int usable() {
        return usable;
    }

    /** The number of pairs of usable pixels at each lag. */
    double[] pairs() {
        double[] ones = new double[bad.length];
        Arrays.setAll(ones, i -> bad[i] ? 0 : 1);
        double[] pairs = new double[Lag.within(plan.radius()).size()];
        addProducts(ones, ones, 1, pairs);
        return pairs;
    }

    /** Flats are scaled to each other's level, and darks are not. A lone dark is correlated as it is. */
    Sums correlate(List<Ramp> ramps, boolean areFlats) {
        double[] signals = ramps.stream().mapToDouble(this::signal).toArray();
        double[][] products = new double[Math.max(1, ramps.size() - 1)]
                [Lag.within(plan.radius()).size()];
        double[] first = new double[bad.length];
        double[] second = new double[bad.length];
        for (int shift = 0; shift < plan.shifts() && usable > 0; shift++) {
            Frames f = plan.frames().shifted(shift);
            double[] firstTotal = new double[bad.length];
            double[] secondTotal = new double[bad.length];
            double squares = 0;
            for (int k = 0; k < ramps.size(); k++) {
                double level = areFlats ? signals[k] : 1;
                double factor = k == 0 ? 0 : level / squares;
                contrast(ramps.get(k), f.a(), f.b(), level, factor, firstTotal, first);
                contrast(ramps.get(k), f.c(), f.d(), level, factor, secondTotal, second);
                if (k > 0 || ramps.size() == 1) {
                    addProducts(first, second, 1 / (1 + factor * level) / plan.shifts(), products[Math.max(0, k - 1)]);
                }
                squares += level * level;
            }
        }
        return new Sums(products, Arrays.stream(signals).average().orElseThrow());
    }

    private double signal(Ramp ramp) {
        int first = plan.range().first();
        int last = Math.min(plan.range().last(), ramp.frames());
        if (usable == 0 || last <= first) {
            return 0;
        }
        lines.read(ramp, first, y, rows, early);
        double drift = -lines.referenceLevel(ramp, rows);
        lines.read(ramp, last, y, rows, late);
        drift += lines.referenceLevel(ramp, rows);
        double sum = 0;
        for (int i = 0; i < bad.length; i++) {
            sum += bad[i] ? 0 : late[i] - early[i];
        }
        double extension = (plan.range().last() - first) / (double) (last - first);
        return (sum / usable - drift) * extension;
    }

    /** Sets {@code out} to frame b − frame a, less its mean and {@code factor} times the total; then adds to that. */
    private void contrast(Ramp ramp, int a, int b, double level, double factor, double[] total, double[] out) {
        lines.read(ramp, a, y, rows, early);
        lines.read(ramp, b, y, rows, late);
        double sum = 0;
        for (int i = 0; i < out.length; i++) {
            out[i] = bad[i] ? 0 : (double) late[i] - early[i];
            sum += out[i];
        }
        double mean = sum / usable;
        for (int i = 0; i < out.length; i++) {
            double own = bad[i] ? 0 : out[i] - mean;
            out[i] = own - factor * total[i];
            total[i] += level * own;
        }
    }

    private void addProducts(double[] first, double[] second, double weight, double[] sums) {
        int r = plan.radius();
        for (int row = 0; row < rows; row++) {
            progress.checkCancelled();
            for (int dy = Math.max(-r, -row); dy <= Math.min(r, rows - 1 - row); dy++) {
                for (int dx = -r; dx <= r; dx++) {
                    int from = row * width + Math.max(0, -dx);
                    sums[(dy + r) * (2 * r + 1) + dx + r] +=
                            weight * dot(first, from, second, from + dy * width + dx, width - Math.abs(dx));
                }
            }
        }
    }

    private static double dot(double[] a, int i, double[] b, int j, int count) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int k = 0;
        for (; k < count - 3; k += 4) {
            s0 += a[i + k] * b[j + k];
            s1 += a[i + k + 1] * b[j + k + 1];
            s2 += a[i + k + 2] * b[j + k + 2];
            s3 += a[i + k + 3] * b[j + k + 3];
        }
        for (; k < count; k++) {
            s0 += a[i + k] * b[j + k];
        }
        return (s0 + s1) + (s2 + s3);
    }
}
