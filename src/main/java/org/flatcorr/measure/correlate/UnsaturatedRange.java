package org.flatcorr.measure.correlate;

import java.util.stream.IntStream;
import org.flatcorr.base.Progress;
import org.flatcorr.measure.tile.StripReader;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.stats.Spread;

/** Finds how far up the ramp the flats stay clear of saturation, from a few rows of each. */
public final class UnsaturatedRange {
    private static final int ROWS = 8;
    private static final double STALLED = 0.5;
    private static final double NOISE_SIGMAS = 5;
    private static final double TOLERATED = 0.02;

    private UnsaturatedRange() {}

    /** The frames from {@code first} until a further 2% of the pixels of any flat have stopped rising. */
    public static FrameRange of(Exposures exposures, Region region, int first, Progress progress) {
        int last = exposures.pattern().frames();
        for (Ramp flat : exposures.flats()) {
            last = lastGood(flat, region, first, last, progress);
        }
        return new FrameRange(first, last);
    }

    private static int lastGood(Ramp flat, Region region, int first, int last, Progress progress) {
        StripReader lines = StripReader.maskingLimits();
        float[] before = sample(lines, flat, region, first);
        Spread start = null;
        long always = 0;
        for (int frame = first + 1; frame <= last; frame++) {
            progress.checkCancelled();
            float[] now = sample(lines, flat, region, frame);
            float[] rates = new float[now.length];
            float time = (float) (flat.pattern().time(frame) - flat.pattern().time(frame - 1));
            for (int i = 0; i < rates.length; i++) {
                rates[i] = (now[i] - before[i]) / time;
            }
            // The first step after a reset is often anomalous, so the second sets the standard.
            boolean standard = frame <= first + 2;
            if (standard) {
                start = Spread.ofFinite(IntStream.range(0, rates.length)
                        .mapToDouble(i -> rates[i])
                        .toArray());
            }
            double least = Math.min(
                    STALLED * start.median(),
                    start.median() - NOISE_SIGMAS * (start.sigma() + 1 / Spread.QUARTILES_APART));
            long stalled = IntStream.range(0, rates.length)
                    .filter(i -> !(rates[i] >= least))
                    .count();
            if (standard) {
                always = stalled;
            } else if (stalled - always > TOLERATED * rates.length) {
                return frame - 1;
            }
            before = now;
        }
        return last;
    }

    private static float[] sample(StripReader lines, Ramp flat, Region region, int frame) {
        int rows = Math.min(ROWS, region.height());
        float[] row = new float[region.width()];
        float[] all = new float[rows * row.length];
        for (int i = 0; i < rows; i++) {
            lines.read(
                    flat,
                    frame,
                    new Region(region.x(), region.y() + (2 * i + 1) * region.height() / (2 * rows), row.length, 1),
                    row);
            System.arraycopy(row, 0, all, i * row.length, row.length);
        }
        return all;
    }
}
