package org.flatcorr.measure.correlate;

import java.util.List;
import org.flatcorr.base.Progress;
import org.flatcorr.measure.tile.StripReader;
import org.flatcorr.measure.tile.Tiling;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.stats.Spread;

/**
 * Finds the pixels of one band that are flawed anywhere in the plan's range of frames, in any exposure: undefined,
 * saturated, far from their surroundings in response, or hit by a jump. The test of the response is that of Hirata
 * &amp; Choi 2020, section 5.1. The test for jumps takes the place of the paper's clipping.
 *
 * <p>A pixel is compared with the others of its block, a piece of the band about {@link Tiling#SIDE} columns wide, so
 * the illumination may vary. Images are arrays of the band's pixels, row after row, in DN.
 */
final class FlawFinder {
    /** The pixels that give a block's median and standard deviation. With 512, the latter is good to 5%. */
    private static final int SAMPLE = 512;

    /** The sample starts this many columns further on in each row, so that it does not line up in a few columns. */
    private static final int STAGGER = 7;

    /**
     * A response within this many standard deviations of the median is never a flaw. Darks have no signal to take a
     * fraction of, and Gaussian noise gets this far in two pixels of 10⁹.
     */
    private static final double NOISE_SIGMAS = 6;

    /** The range between two quartiles of integers can be 1 DN too small. This much, in DN, is added to σ for that. */
    private static final double ROUNDING_ALLOWANCE = 1 / Spread.QUARTILES_APART;

    private final CorrelationPlan plan;
    private final Region band;
    private final StripReader reader;
    private final Progress progress;
    private final Grid blocks;
    private final boolean[] flawed;

    private FlawFinder(CorrelationPlan plan, Region band, StripReader reader, Progress progress) {
        this.plan = plan;
        this.band = band;
        this.reader = reader;
        this.progress = progress;
        blocks = new Grid(new Region(0, 0, band.width(), band.height()), Math.max(1, band.width() / Tiling.SIDE), 1);
        flawed = new boolean[band.width() * band.height()];
    }

    /** For each pixel of the band, row after row: whether it is flawed. */
    static boolean[] find(
            Exposures exposures, CorrelationPlan plan, Region band, StripReader reader, Progress progress) {
        FlawFinder finder = new FlawFinder(plan, band, reader, progress);
        finder.search(exposures.flats());
        finder.search(exposures.darks());
        return finder.flawed;
    }

    /** Searches the flats, or the darks. A dark that ends early is searched as far as it goes. */
    private void search(List<Ramp> ramps) {
        float[] response = new float[flawed.length];
        for (Ramp ramp : ramps) {
            int last = Math.min(plan.range().last(), ramp.frames());
            if (last > plan.range().first()) {
                FrameRange range = new FrameRange(plan.range().first(), last);
                float[] start = read(ramp, range.first());
                float[] signal = read(ramp, range.last());
                for (int i = 0; i < signal.length; i++) {
                    signal[i] -= start[i];
                    response[i] += signal[i];
                }
                if (range.count() > 2) {
                    flagJumps(ramp, range, start, signal);
                }
            }
        }
        flagOddResponses(response);
    }

    private void flagOddResponses(float[] response) {
        for (int index = 0; index < blocks.count(); index++) {
            Region block = blocks.cell(index);
            Spread usual = spread(response, block);
            double reach = Math.max(plan.spread() * Math.abs(usual.median()), NOISE_SIGMAS * usual.sigma());
            flagOutliers(response, block, usual.median(), reach);
        }
    }

    /**
     * Compares each step of a pixel with that step's share of the pixel's own {@code signal} over the range, which
     * takes out the flat pattern. {@code previous} comes in as the range's first frame, and is overwritten.
     */
    private void flagJumps(Ramp ramp, FrameRange range, float[] previous, float[] signal) {
        float[] current = new float[flawed.length];
        float[] excess = new float[flawed.length];
        double wholeTime = ramp.pattern().duration(range.first(), range.last());
        for (int frame = range.first() + 1; frame <= range.last(); frame++) {
            progress.checkCancelled();
            reader.read(ramp, frame, band, current);
            float share = (float) (ramp.pattern().duration(frame - 1, frame) / wholeTime);
            for (int i = 0; i < excess.length; i++) {
                excess[i] = current[i] - previous[i] - share * signal[i];
                previous[i] = current[i];
            }
            for (int index = 0; index < blocks.count(); index++) {
                Region block = blocks.cell(index);
                Spread usual = spread(excess, block);
                flagOutliers(excess, block, usual.median(), plan.jumpSigma() * usual.sigma());
            }
        }
    }

    /** The median and the standard deviation of an image in a block, from a sample that covers all its rows. */
    private Spread spread(float[] image, Region block) {
        double[] sample = new double[(int) Math.min(SAMPLE, block.area())];
        for (int k = 0; k < sample.length; k++) {
            int pixel = (int) (k * block.area() / sample.length);
            int row = pixel / block.width();
            sample[k] = image[row * band.width() + block.x() + (pixel + STAGGER * row) % block.width()];
        }
        Spread spread = Spread.ofFinite(sample);
        return new Spread(spread.median(), spread.sigma() + ROUNDING_ALLOWANCE);
    }

    /** Flags the pixels of a block that are further than {@code reach} from {@code centre}, or NaN. */
    private void flagOutliers(float[] image, Region block, double centre, double reach) {
        for (int start = 0; start < image.length; start += band.width()) {
            for (int i = start + block.x(); i < start + block.xEnd(); i++) {
                if (!(Math.abs(image[i] - centre) <= reach)) {
                    flawed[i] = true;
                }
            }
        }
    }

    private float[] read(Ramp ramp, int frame) {
        float[] image = new float[flawed.length];
        reader.read(ramp, frame, band, image);
        return image;
    }
}
