package org.flatcorr.measure.correlate;

import java.util.ArrayList;
import java.util.List;
import org.flatcorr.base.Progress;
import org.flatcorr.measure.tile.StripReader;
import org.flatcorr.measure.tile.Tiling;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Polarity;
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

    /**
     * A square of this side seeds a halo if {@link #CROWD} of its pixels rise by {@link #CROWD_SIGMAS} in one step. A
     * cosmic ray with its IPC raises 9 pixels.
     */
    private static final int SQUARE = 4;

    private static final int CROWD = 12;
    private static final double CROWD_SIGMAS = 3;

    /**
     * Where 16-bit converters end, unsigned and signed. The reader itself knows only files of unsigned
     * integers. In other files 0 and 32767 may be sound values; where they are not, the pixel jumps or stops.
     */
    private static final float TOP = 65535;

    private static final float SIGNED_BOTTOM = Short.MIN_VALUE;

    /**
     * What a band holds.
     *
     * @param flaws for each pixel, row after row, the bits of its {@link PixelFlaw}s
     */
    record BandFlaws(byte[] flaws, List<EventHalos.EventSeed> seeds) {}

    private final CorrelationPlan plan;
    private final Region band;
    private final StripReader reader;
    private final Progress progress;
    private final Grid blocks;
    private final byte[] flawed;
    private final List<EventHalos.EventSeed> seeds = new ArrayList<>();

    private FlawFinder(CorrelationPlan plan, Region band, StripReader reader, Progress progress) {
        this.plan = plan;
        this.band = band;
        this.reader = reader;
        this.progress = progress;
        blocks = new Grid(new Region(0, 0, band.width(), band.height()), Math.max(1, band.width() / Tiling.SIDE), 1);
        flawed = new byte[band.width() * band.height()];
    }

    static BandFlaws find(
            Exposures exposures, CorrelationPlan plan, Region band, StripReader reader, Progress progress) {
        FlawFinder finder = new FlawFinder(plan, band, reader, progress);
        finder.search(exposures.flats(), PixelFlaw.UNSTEADY_IN_FLATS);
        finder.search(exposures.darks(), PixelFlaw.UNSTEADY_IN_DARKS);
        return new BandFlaws(finder.flawed, finder.seeds);
    }

    /** Searches the flats, or the darks. A dark that ends early is searched as far as it goes. */
    private void search(List<Ramp> ramps, PixelFlaw ofJumps) {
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
                    flagJumps(ramp, range, start, signal, ofJumps);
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
            flagOutliers(response, block, usual.median(), reach, PixelFlaw.RESPONSE);
        }
    }

    /**
     * Compares each step of a pixel with that step's share of the pixel's own {@code signal} over the range, which
     * takes out the flat pattern. {@code previous} comes in as the range's first frame, and is overwritten.
     */
    private void flagJumps(Ramp ramp, FrameRange range, float[] previous, float[] signal, PixelFlaw flaw) {
        float[] current = new float[flawed.length];
        float[] excess = new float[flawed.length];
        double wholeTime = ramp.pattern().duration(range.first(), range.last());
        for (int frame = range.first() + 1; frame <= range.last(); frame++) {
            progress.checkCancelled();
            read(ramp, frame, current);
            float share = (float) (ramp.pattern().duration(frame - 1, frame) / wholeTime);
            for (int i = 0; i < excess.length; i++) {
                excess[i] = current[i] - previous[i] - share * signal[i];
                previous[i] = current[i];
            }
            for (int index = 0; index < blocks.count(); index++) {
                Region block = blocks.cell(index);
                Spread usual = spread(excess, block);
                flagOutliers(excess, block, usual.median(), plan.jumpSigma() * usual.sigma(), flaw);
                findSeeds(ramp, frame, excess, block, usual.median() + CROWD_SIGMAS * usual.sigma());
            }
        }
    }

    /** Notes the squares of a block in which most pixels have an {@code excess} above {@code high} in a frame. */
    private void findSeeds(Ramp ramp, int frame, float[] excess, Region block, double high) {
        for (int y = 0; y + SQUARE <= block.height(); y += SQUARE) {
            for (int x = block.x(); x + SQUARE <= block.xEnd(); x += SQUARE) {
                int low = 0;
                for (int k = 0; k < SQUARE * SQUARE && low <= SQUARE * SQUARE - CROWD; k++) {
                    low += excess[(y + k / SQUARE) * band.width() + x + k % SQUARE] > high ? 0 : 1;
                }
                if (low <= SQUARE * SQUARE - CROWD) {
                    seeds.add(new EventHalos.EventSeed(ramp, frame, band.x() + x + 1, band.y() + y + 1));
                }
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

    /** Flags the pixels of a block that are further than {@code reach} from {@code centre}. */
    private void flagOutliers(float[] image, Region block, double centre, double reach, PixelFlaw flaw) {
        for (int start = 0; start < image.length; start += band.width()) {
            for (int i = start + block.x(); i < start + block.xEnd(); i++) {
                if (Math.abs(image[i] - centre) > reach) {
                    flawed[i] |= flaw.bit();
                }
            }
        }
    }

    private float[] read(Ramp ramp, int frame) {
        float[] image = new float[flawed.length];
        read(ramp, frame, image);
        return image;
    }

    /** Reads a frame of the band, and flags the pixels that say nothing of the charge. */
    private void read(Ramp ramp, int frame, float[] image) {
        reader.read(ramp, frame, band, image);
        float sign = ramp.polarity() == Polarity.ASCENDING ? 1 : -1;
        for (int i = 0; i < image.length; i++) {
            float stored = sign * image[i];
            if (!Float.isFinite(stored) || stored == TOP || stored == SIGNED_BOTTOM) {
                image[i] = Float.NaN;
                flawed[i] |= PixelFlaw.UNDEFINED.bit();
            }
        }
    }
}
