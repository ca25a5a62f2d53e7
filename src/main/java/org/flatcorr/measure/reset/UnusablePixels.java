package org.flatcorr.measure.reset;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.flatcorr.base.PerWorker;
import org.flatcorr.base.Workers;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;

/** The pixels that no site may use: those of the user's mask, and those that the darks show to be hot. */
public final class UnusablePixels {
    private static final double HOT_SIGMA = 5;

    /** A dark whose typical pixel gains more DN than this in a frame time has had light. */
    private static final double LIT = 50;

    private static final int SAMPLE_ROWS = 64;

    private final Region region;

    /** For each row of the region, the columns. */
    private final int[][] columns;

    private UnusablePixels(Region region) {
        this.region = region;
        columns = new int[region.height()][0];
    }

    /**
     * Looks through the mask, and the first and last frames of the darks. A pixel is hot if it stands out in more than
     * half of the darks, which a cosmic ray does not.
     *
     * @param harmless the dark current that does no harm, in DN per frame time
     */
    public static UnusablePixels find(
            SiteBlocks blocks, PixelMask mask, List<Ramp> darks, double harmless, Workers workers) {
        UnusablePixels found = new UnusablePixels(blocks.region());
        if (!darks.isEmpty() || !mask.equals(PixelMask.NONE)) {
            List<Region> bands = blocks.bands();
            PerWorker<StepImage> images = new PerWorker<>(StepImage::new);
            workers.forEach(bands.size(), (index, worker) -> {
                Region band = bands.get(index);
                int[] votes = new int[(int) band.area()];
                darks.forEach(dark -> found.vote(dark, band, harmless, images.of(worker), votes));
                found.collect(band, mask, votes, darks.size() / 2);
            });
        }
        return found;
    }

    /** What a dark's typical pixel gains in a frame time, in DN, if that is so much that it must be light. */
    public static OptionalDouble light(Ramp dark, Region region) {
        int rows = Math.min(SAMPLE_ROWS, region.height());
        StepImage image = new StepImage();
        image.read(
                dark,
                whole(dark),
                new Region(region.x(), region.y() + (region.height() - rows) / 2, region.width(), rows),
                1);
        double rate = Math.abs(image.median()) / duration(dark, whole(dark));
        return rate > LIT ? OptionalDouble.of(rate) : OptionalDouble.empty();
    }

    /** The frame times from the first of some frames to the last. */
    public static double duration(Ramp ramp, FrameRange frames) {
        return ramp.pattern().time(frames.last()) - ramp.pattern().time(frames.first());
    }

    private static FrameRange whole(Ramp ramp) {
        return new FrameRange(1, ramp.frames());
    }

    private void vote(Ramp dark, Region band, double harmless, StepImage image, int[] votes) {
        image.read(
                dark,
                whole(dark),
                region.intersect(new Region(band.x(), band.y() - 1, band.width(), band.height() + 2)),
                1);
        float threshold = (float) Math.max(HOT_SIGMA * image.contrastNoise(), harmless * duration(dark, whole(dark)));
        int[] found = new int[band.width()];
        for (int row = 0; row < band.height(); row++) {
            for (int i = image.extremes(band.y() + row, threshold, found) - 1; i >= 0; i--) {
                votes[row * band.width() + found[i] - band.x()]++;
            }
        }
    }

    private void collect(Region band, PixelMask mask, int[] votes, int allowed) {
        int[] found = new int[band.width()];
        for (int row = 0; row < band.height(); row++) {
            int count = 0;
            for (int i = 0; i < found.length; i++) {
                if (votes[row * found.length + i] > allowed || mask.isBad(band.x() + i, band.y() + row)) {
                    found[count++] = band.x() + i;
                }
            }
            columns[band.y() + row - region.y()] = Arrays.copyOf(found, count);
        }
    }

    public long count() {
        return Arrays.stream(columns).mapToLong(row -> row.length).sum();
    }

    /** Makes them NaN in an image of whole rows of the region, and their neighbours, to which IPC carries their signal. */
    void blank(StepImage image) {
        for (int y = image.area().y(); y < image.area().yEnd(); y++) {
            for (int x : columns[y - region.y()]) {
                image.blankAround(x, y);
            }
        }
    }
}
