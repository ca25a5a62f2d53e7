package org.flatcorr.measure.paper;

import java.util.Arrays;
import java.util.List;
import org.flatcorr.measure.simd.Correlator;
import org.flatcorr.measure.simd.Shorts;
import org.flatcorr.measure.tile.Cube;
import org.flatcorr.measure.tile.Tile;
import org.flatcorr.model.time.FrameInterval;
import org.flatcorr.model.time.Frames;
import org.flatcorr.stats.Spread;

/** The paper's first moments of a tile's flats: pixel mask, median signals and ramp curvature. For one thread. */
final class FlatLevels {
    private static final int SAMPLE = 15;

    /** Sums over flats that stay this close to their median are safe in 16 bits. */
    private static final int NARROW = 4000;

    private Correlator correlator;
    private final ClippedImage first;
    private final ClippedImage second;
    private final short[] work;
    private final short[] zeros;
    private final int[] wide;
    private Tile tile;
    private List<Cube> flats;

    FlatLevels(int largestSize, ClippedImage first, ClippedImage second) {

        this.first = first;
        this.second = second;
        work = new short[largestSize];
        zeros = new short[largestSize];
        wide = new int[largestSize];
    }

    void use(Tile newTile, List<Cube> newFlats, Correlator newCorrelator) {
        correlator = newCorrelator;
        tile = newTile;
        flats = newFlats;
    }

    /**
     * Narrows a mask to the pixels whose response is within {@code spread} of the median. The response is the mean
     * over the flats, not the paper's median: the mean is independent of the differences that are then measured.
     */
    void maskByResponse(FrameInterval interval, double spread, short[] mask, int usable) {
        first.use(tile, mask, usable);
        double median = wideMedian(interval, Spread.over(tile.sample(mask, SAMPLE), i -> summed(interval, i)));
        for (int i = 0; i < tile.length(); i++) {
            if (!(Math.abs(wide[i] - median) < spread * median)) {
                mask[i] = 0;
            }
        }
    }

    /** The median of the flats' mean signal in each interval. {@code sums} is scratch space with a plane per frame. */
    void medians(PaperPlan plan, int[] frames, short[] mask, short[][] sums, double[] out) {
        for (int frame : frames) {
            System.arraycopy(flats.get(0).planes()[frame], 0, sums[frame], 0, tile.size());
            for (int k = 1; k < flats.size(); k++) {
                Shorts.add(sums[frame], flats.get(k).planes()[frame], sums[frame], tile.size());
            }
        }
        int[] sample = tile.sample(mask, SAMPLE);
        for (int i = 0; i < out.length; i++) {
            FrameInterval interval = plan.medians().get(i);
            Spread rough = Spread.over(sample, pixel -> summed(interval, pixel));
            double median;
            if (rough.sigma() < NARROW / 4.0) {
                first.load(sums[interval.to()], sums[interval.from()]);
                median = rough.median() + Math.IEEEremainder(first.quantile(0.5) - rough.median(), 1 << 16);
            } else {
                median = wideMedian(interval, rough);
            }
            for (Cube flat : flats) {
                median -= flat.references()[interval.to()] - flat.references()[interval.from()];
            }
            out[i] = median / flats.size();
        }
    }

    /** The paper's frac_dslope, from the pixels that survive clipping of both S_ab and the difference box R. */
    double curvature(Frames f, double epsilon) {
        double ratio = (double) (f.d() - f.c()) / (f.b() - f.a());
        double early = 0;
        double late = 0;
        for (Cube flat : flats) {
            short[][] s = flat.planes();
            differenceBox(s[f.a()], s[f.b()], s[f.c()], s[f.d()], ratio);
            second.load(work, zeros);
            second.clip(epsilon);
            first.load(s[f.b()], s[f.a()]);
            first.clip(epsilon);
            Shorts.and(first.kept.values, second.kept.values, work, tile.size());
            int count = correlator.count(work);
            early += mean(flat, f.b(), count) - mean(flat, f.a(), count);
            late += mean(flat, f.d(), count) - mean(flat, f.c(), count);
        }
        return late / (ratio * early) - 1;
    }

    private double mean(Cube flat, int frame, int count) {
        return (double) correlator.sum(flat.planes()[frame], work) / count - flat.references()[frame];
    }

    private void differenceBox(short[] a, short[] b, short[] c, short[] d, double ratio) {
        long factor = Math.round(ratio * (1 << 16));
        for (int i = 0; i < tile.length(); i++) {
            work[i] = (short) (d[i] - c[i] - (((b[i] - a[i]) * factor) >> 16));
        }
    }

    private double summed(FrameInterval interval, int pixel) {
        int sum = 0;
        for (Cube flat : flats) {
            sum += flat.planes()[interval.to()][pixel] - flat.planes()[interval.from()][pixel];
        }
        return sum;
    }

    /** Sums the flats in 32 bits, into {@link #wide}, and finds the median in bins as coarse as the spread needs. */
    private double wideMedian(FrameInterval interval, Spread rough) {
        int n = tile.length();
        Arrays.fill(wide, 0, n, 0);
        for (Cube flat : flats) {
            short[] late = flat.planes()[interval.to()];
            short[] early = flat.planes()[interval.from()];
            for (int i = 0; i < n; i++) {
                wide[i] += late[i] - early[i];
            }
        }
        int shift = Math.max(0, Math.getExponent(rough.sigma() / 256));
        int centre = (int) rough.median();
        for (int i = 0; i < n; i++) {
            work[i] = (short) Math.max(-2 * NARROW, Math.min(2 * NARROW, (wide[i] - centre) >> shift));
        }
        first.load(work, zeros);
        return centre + (first.quantile(0.5) + 0.5) * (1 << shift) - 0.5;
    }
}
