package org.flatcorr.measure.correlate;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.base.Progress;
import org.flatcorr.measure.tile.Role;
import org.flatcorr.measure.tile.StripReader;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.time.FrameInterval;
import org.flatcorr.model.time.Frames;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;

/**
 * Takes the sums of Hirata &amp; Choi 2020, eq. 73, over one band of rows, averaged over translations in time (eq. 14).
 *
 * <p>The paper removes the fixed pattern with the difference of two flats (eq. 13). This does the same for N exposures
 * whose brightness L_k may differ, by weighted Helmert contrasts. With X_k the difference image of exposure k, less its
 * mean,
 *
 * <pre>
 * contrast_k = X_k − w_k · Σ_{j&lt;k} L_j·X_j,   w_k = L_k / Σ_{j&lt;k} L_j²
 * </pre>
 *
 * <p>A pattern in proportion to L cancels. The N − 1 contrasts are uncorrelated, and each has 1 + w_k·L_k times the
 * covariance of one exposure. For two equal flats that is the factor 2 of eq. 13.
 *
 * <p>Images are arrays of the band's pixels, row after row, in DN. They are 0 where a pixel is masked.
 */
final class BandCorrelator {
    /**
     * What the flats of a band, or its darks, give.
     *
     * @param products for each contrast, the sum over the pairs of pixels at each lag, in DN² and scaled to one
     *     exposure
     * @param signals each exposure's mean signal over the plan's range, in DN
     */
    record Sums(List<Kernel> products, List<Double> signals) {}

    private final CorrelationPlan plan;
    private final Region band;
    private final boolean[] masked;
    private final StripReader reader;
    private final Progress progress;
    private final int usable;
    private final float[] early;
    private final float[] late;

    /** For a band in which the pixels with {@code flaws} are left out. */
    BandCorrelator(CorrelationPlan plan, Region band, byte[] flaws, StripReader reader, Progress progress) {
        this.plan = plan;
        this.band = band;
        masked = new boolean[flaws.length];
        for (int i = 0; i < flaws.length; i++) {
            masked[i] = flaws[i] != 0;
        }
        this.reader = reader;
        this.progress = progress;
        usable = (int) IntStream.range(0, masked.length).filter(i -> !masked[i]).count();
        early = new float[masked.length];
        late = new float[masked.length];
    }

    /** The number of pixels that are not masked. */
    int usable() {
        return usable;
    }

    /** N_pair: the number of pairs of usable pixels at each lag. */
    Kernel pairs() {
        double[] ones = new double[masked.length];
        Arrays.setAll(ones, i -> masked[i] ? 0 : 1);
        double[][] pairs = emptySums();
        addProducts(ones, ones, 1, pairs);
        return Kernel.ofRows(pairs);
    }

    /** Flats are scaled to each other's brightness, and darks are not. A lone exposure is correlated as it is. */
    Sums correlate(List<Ramp> ramps, Role role) {
        double[] signals = ramps.stream().mapToDouble(this::signal).toArray();
        List<double[][]> products = ramps.stream().map(ramp -> emptySums()).toList();
        int firstContrast = ramps.size() == 1 ? 0 : 1;
        for (int shift = 0; shift < plan.shifts() && usable > 0; shift++) {
            Frames frames = plan.frames().shifted(shift);
            Contrasts ab = new Contrasts(frames.ab());
            Contrasts cd = new Contrasts(frames.cd());
            double earlierSquares = 0;
            for (int k = 0; k < ramps.size(); k++) {
                double brightness = role == Role.FLAT ? signals[k] : 1;
                double weight = k == 0 ? 0 : brightness / earlierSquares;
                double[] first = ab.next(ramps.get(k), brightness, weight);
                double[] second = cd.next(ramps.get(k), brightness, weight);
                if (k >= firstContrast) {
                    addProducts(first, second, 1 / (1 + weight * brightness) / plan.shifts(), products.get(k));
                }
                earlierSquares += brightness * brightness;
            }
        }
        return new Sums(
                products.stream().skip(firstContrast).map(Kernel::ofRows).toList(),
                Arrays.stream(signals).boxed().toList());
    }

    /** The contrasts of one interval, for one exposure after another. */
    private final class Contrasts {
        private final FrameInterval interval;

        /** Σ L_j·X_j over the exposures so far. */
        private final double[] earlier = new double[masked.length];

        private final double[] contrast = new double[masked.length];

        Contrasts(FrameInterval interval) {
            this.interval = interval;
        }

        /** The contrast of the next exposure, given its L_k and w_k. The next call overwrites it. */
        double[] next(Ramp ramp, double brightness, double weight) {
            reader.read(ramp, interval.from(), band, early);
            reader.read(ramp, interval.to(), band, late);
            double sum = 0;
            for (int i = 0; i < contrast.length; i++) {
                contrast[i] = masked[i] ? 0 : (double) late[i] - early[i];
                sum += contrast[i];
            }
            double mean = sum / usable;
            for (int i = 0; i < contrast.length; i++) {
                double own = masked[i] ? 0 : contrast[i] - mean;
                contrast[i] = own - weight * earlier[i];
                earlier[i] += brightness * own;
            }
            return contrast;
        }
    }

    /** The mean signal over the plan's range, less the reference pixels'. That of a short dark is extrapolated. */
    private double signal(Ramp ramp) {
        int first = plan.range().first();
        int last = Math.min(plan.range().last(), ramp.frames());
        if (usable == 0 || last <= first) {
            return 0;
        }
        reader.read(ramp, first, band, early);
        reader.read(ramp, last, band, late);
        double sum = 0;
        for (int i = 0; i < masked.length; i++) {
            sum += masked[i] ? 0 : late[i] - early[i];
        }
        double drift = referenceChange(ramp, first, last);
        double extension = (plan.range().last() - first) / (double) (last - first);
        return (sum / usable - drift) * extension;
    }

    /**
     * The mean change of the reference pixels at both ends of the band's rows; 0 if none is defined. The column that touches
     * the light-sensitive pixels is left out, since IPC may reach it.
     */
    private double referenceChange(Ramp ramp, int from, int to) {
        Region active = ramp.geometry().active();
        int width = ramp.geometry().width();
        Region rows = new Region(0, band.y(), width, band.height());
        float[] before = new float[width * band.height()];
        float[] after = new float[before.length];
        reader.read(ramp, from, rows, before);
        reader.read(ramp, to, rows, after);
        return IntStream.range(0, width)
                .filter(x -> x < active.x() - 1 || x > active.xEnd())
                .flatMap(x -> IntStream.range(0, band.height()).map(row -> row * width + x))
                .mapToDouble(i -> (double) after[i] - before[i])
                .filter(Double::isFinite)
                .average()
                .orElse(0);
    }

    /** A sum for each lag, indexed by dy + radius and then by dx + radius. */
    private double[][] emptySums() {
        int side = 2 * plan.radius() + 1;
        return new double[side][side];
    }

    /** Adds {@code factor} times Σ first(x)·second(x + Δ) to the sum of each lag Δ. */
    private void addProducts(double[] first, double[] second, double factor, double[][] sums) {
        int radius = plan.radius();
        int width = band.width();
        for (int row = 0; row < band.height(); row++) {
            progress.checkCancelled();
            for (int dy = Math.max(-radius, -row); dy <= Math.min(radius, band.height() - 1 - row); dy++) {
                for (int dx = -radius; dx <= radius; dx++) {
                    int from = row * width + Math.max(0, -dx);
                    sums[dy + radius][dx + radius] +=
                            factor * dot(first, from, second, from + dy * width + dx, width - Math.abs(dx));
                }
            }
        }
    }

    /** Σ a[i + k]·b[j + k] for k below {@code count}. Four partial sums let the processor overlap the additions. */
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
