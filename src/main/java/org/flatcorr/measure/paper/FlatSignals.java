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

/**
 * The first moments of one tile's flats, as in Hirata &amp; Choi 2020, section 5.1: the pixel mask, the median signals
 * M_ab (eq. 60), and the ramp curvature (eqs. 66–67). Signals are in counts.
 */
final class FlatSignals {
    /** The pixels of a rough median and spread. Those only choose the road to the exact median, so few will do. */
    private static final int SAMPLE = 15;

    /** A sum over flats with a smaller standard deviation fits in 16 bits out to 32 σ, and is taken in 16 bits. */
    private static final double NARROW_SIGMA = 1000;

    /** A wider sum is put in coarser bins, so that its standard deviation spans one to two times this many. */
    private static final int BINS_PER_SIGMA = 256;

    /**
     * Values more bins than this (15 σ or more) from the rough median are moved in. That leaves the median as it is.
     */
    private static final int FURTHEST_BIN = 8000;

    /** The bits after the point in the fixed-point ratio t_cd/t_ab. */
    private static final int FRACTION_BITS = 16;

    private final Tile tile;
    private final List<Cube> flats;
    private final Correlator correlator;
    private final PaperWorkspace work;

    FlatSignals(Tile tile, List<Cube> flats, Correlator correlator, PaperWorkspace work) {
        this.tile = tile;
        this.flats = flats;
        this.correlator = correlator;
        this.work = work;
    }

    /**
     * Narrows the mask of {@code pixels} to those whose response is within the fraction {@code spread} of the median.
     * The response is the mean over the flats, not the paper's median: the mean is independent of the differences that
     * are then measured.
     */
    void maskByResponse(FrameInterval interval, double spread, UsablePixels pixels) {
        short[] mask = pixels.mask();
        int[] response = wideSum(interval);
        double median = wideMedian(response, roughSum(interval, tile.sample(mask, SAMPLE)), pixels);
        for (int i = 0; i < tile.length(); i++) {
            if (!(Math.abs(response[i] - median) < spread * median)) {
                mask[i] = 0;
            }
        }
    }

    /**
     * M for each interval: the mean over the flats and then the median over the pixels, less the reference level.
     *
     * @param frames all at which an interval starts or ends
     */
    double[] medians(List<FrameInterval> intervals, int[] frames, UsablePixels pixels) {
        short[][] sums = work.frames;
        for (int frame : frames) {
            System.arraycopy(flats.get(0).plane(frame), 0, sums[frame], 0, tile.size());
            for (int k = 1; k < flats.size(); k++) {
                Shorts.add(sums[frame], flats.get(k).plane(frame), sums[frame], tile.size());
            }
        }
        int[] sample = tile.sample(pixels.mask(), SAMPLE);
        double[] medians = new double[intervals.size()];
        for (int i = 0; i < medians.length; i++) {
            FrameInterval interval = intervals.get(i);
            Spread rough = roughSum(interval, sample);
            double median;
            if (rough.sigma() < NARROW_SIGMA) {
                // The 16-bit sums have wrapped round, and the rough median tells how often.
                double wrapped = work.first
                        .take(sums[interval.to()], sums[interval.from()], pixels)
                        .quantile(0.5);
                median = rough.median() + Math.IEEEremainder(wrapped - rough.median(), 1 << Short.SIZE);
            } else {
                median = wideMedian(wideSum(interval), rough, pixels);
            }
            for (Cube flat : flats) {
                median -= flat.drift(interval.from(), interval.to());
            }
            medians[i] = median / flats.size();
        }
        return medians;
    }

    /**
     * The paper's frac_dslope (eq. 67): the slope from c to d over that from a to b, less one. It comes from the pixels
     * that survive the clipping of both S_ab and the difference box R.
     */
    double curvature(Frames frames, double epsilon, UsablePixels pixels) {
        double ratio = (double) frames.cd().length() / frames.ab().length();
        double early = 0;
        double late = 0;
        for (Cube flat : flats) {
            ClippedImage box = work.second
                    .take(differenceBox(flat, frames, ratio), work.zeros, pixels)
                    .clip(epsilon);
            ClippedImage ab = work.first
                    .take(flat.plane(frames.b()), flat.plane(frames.a()), pixels)
                    .clip(epsilon);
            short[] kept = work.plane;
            Shorts.and(ab.kept().values, box.kept().values, kept, tile.size());
            int count = correlator.count(kept);
            early += mean(flat, frames.b(), kept, count) - mean(flat, frames.a(), kept, count);
            late += mean(flat, frames.d(), kept, count) - mean(flat, frames.c(), kept, count);
        }
        return late / (ratio * early) - 1;
    }

    /** The mean of a frame over a mask of {@code count} pixels, less the reference level. */
    private double mean(Cube flat, int frame, short[] mask, int count) {
        return (double) correlator.sum(flat.plane(frame), mask) / count - flat.references()[frame];
    }

    /** R = S_cd − (t_cd/t_ab)·S_ab (eq. 66), in the workspace's plane. */
    private short[] differenceBox(Cube flat, Frames frames, double ratio) {
        short[] a = flat.plane(frames.a());
        short[] b = flat.plane(frames.b());
        short[] c = flat.plane(frames.c());
        short[] d = flat.plane(frames.d());
        short[] box = work.plane;
        long factor = Math.round(ratio * (1 << FRACTION_BITS));
        for (int i = 0; i < tile.length(); i++) {
            box[i] = (short) (d[i] - c[i] - (((b[i] - a[i]) * factor) >> FRACTION_BITS));
        }
        return box;
    }

    /** The spread, over a few pixels, of the signal summed over the flats. */
    private Spread roughSum(FrameInterval interval, int[] sample) {
        return Spread.over(sample, pixel -> {
            int sum = 0;
            for (Cube flat : flats) {
                sum += flat.plane(interval.to())[pixel] - flat.plane(interval.from())[pixel];
            }
            return sum;
        });
    }

    /** Each pixel's signal, summed over the flats in 32 bits, in the workspace's wide plane. */
    private int[] wideSum(FrameInterval interval) {
        int[] sum = work.widePlane;
        int n = tile.length();
        Arrays.fill(sum, 0, n, 0);
        for (Cube flat : flats) {
            short[] late = flat.plane(interval.to());
            short[] early = flat.plane(interval.from());
            for (int i = 0; i < n; i++) {
                sum[i] += late[i] - early[i];
            }
        }
        return sum;
    }

    /** The median of 32-bit values, from a histogram whose bins are as coarse as their spread needs. */
    private double wideMedian(int[] values, Spread rough, UsablePixels pixels) {
        int binBits = Math.max(0, Math.getExponent(rough.sigma() / BINS_PER_SIGMA));
        int centre = (int) rough.median();
        short[] bins = work.plane;
        int n = tile.length();
        for (int i = 0; i < n; i++) {
            bins[i] = (short) Math.max(-FURTHEST_BIN, Math.min(FURTHEST_BIN, (values[i] - centre) >> binBits));
        }
        // An integer stands for the stretch from half a unit below it, both among the bins and among the values.
        return centre + (work.first.take(bins, work.zeros, pixels).quantile(0.5) + 0.5) * (1 << binBits) - 0.5;
    }
}
