package org.flatcorr.measure.hot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.flatcorr.base.Progress;
import org.flatcorr.measure.tile.StripReader;
import org.flatcorr.model.Lag;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;

/**
 * The first step of the search: it applies the {@link HotPixelCuts} on excess and isolation to the darks' mean signal,
 * from the base frame to the last that is sampled. An instance is for one thread.
 */
final class CandidateFinder {
    /** The rows read beyond a band: one more than a patch reaches, to see what spills into its ring from outside. */
    private static final int MARGIN = Patch.REACH + 1;

    /**
     * What one band holds.
     *
     * @param inRange the number of local maxima whose excess is in range
     * @param isolated those of them that pass the isolation cut, by row and then by column
     */
    record Candidates(int inRange, List<Candidate> isolated) {}

    private final HotPixelSearch search;
    private final StripReader reader;
    private final Progress progress;
    private final Region array;
    private final int width;

    /** The mean signal in DN, and one frame. Both hold whole rows of the array, one after another. */
    private final float[] mean;

    private final float[] frame;

    /** For bands of up to {@code maxRows} rows. */
    CandidateFinder(HotPixelSearch search, int maxRows, StripReader reader, Progress progress) {
        this.search = search;
        this.reader = reader;
        this.progress = progress;
        array = search.darks().get(0).geometry().whole();
        width = array.width();
        mean = new float[(maxRows + 2 * MARGIN) * width];
        frame = new float[mean.length];
    }

    /** The candidates in a band, whose pixels all have a whole patch round them. */
    Candidates find(Region band) {
        Region strip = array.intersect(new Region(0, band.y() - MARGIN, width, band.height() + 2 * MARGIN));
        averageDarks(strip);
        List<Candidate> isolated = new ArrayList<>();
        int inRange = 0;
        for (int y = band.y(); y < band.yEnd(); y++) {
            inRange += searchRow(band, y, strip, isolated);
        }
        return new Candidates(inRange, isolated);
    }

    private void averageDarks(Region strip) {
        Arrays.fill(mean, 0);
        float weight = 1f / search.darks().size();
        for (Ramp dark : search.darks()) {
            add(dark, search.baseFrame(), strip, -weight);
            add(dark, search.lastFrame(), strip, weight);
        }
    }

    private void add(Ramp dark, int frameNumber, Region strip, float weight) {
        progress.checkCancelled();
        reader.read(dark, frameNumber, strip, frame);
        for (int row = 0; row < strip.height(); row++) {
            addRow(row * width, weight);
        }
    }

    /** A row at a time, so that the loop is compiled early. */
    private void addRow(int start, float weight) {
        for (int i = start, end = start + width; i < end; i++) {
            mean[i] += weight * frame[i];
        }
    }

    /** Counts the row's local maxima whose excess is in range, and adds the isolated ones to the list. */
    private int searchRow(Region band, int y, Region strip, List<Candidate> isolated) {
        HotPixelCuts cuts = search.cuts();
        int row = y - strip.y();
        float quickCut = (float) (cuts.low() / 2);
        int inRange = 0;
        for (int x = band.x(), end = band.xEnd(); x < end; x++) {
            // Two pixels of the ring rule out nearly every pixel, at a fraction of the cost of a median.
            int at = row * width + x;
            boolean standsOut =
                    mean[at] - mean[at - Patch.REACH] > quickCut || mean[at] - mean[at + Patch.REACH] > quickCut;
            if (!standsOut || isNearMasked(x, y)) {
                continue;
            }
            Patch patch = Patch.cut(mean, width, x, row);
            float floor = patch.ringMedian();
            float excess = patch.centre() - floor;
            float brightest = patch.brightestNeighbour() - floor;
            if (excess >= cuts.low() && excess <= cuts.high() && brightest < excess) {
                inRange++;
                double limit = cuts.isolation() == 0 ? Double.POSITIVE_INFINITY : cuts.isolation() * excess;
                if (brightest <= limit) {
                    isolated.add(new Candidate(x, y, excess, cleanRing(x, y, strip, floor + limit)));
                }
            }
        }
        return inRange;
    }

    private boolean isNearMasked(int x, int y) {
        return Patch.PIXELS.stream().anyMatch(lag -> search.mask().isBad(x + lag.dx(), y + lag.dy()));
    }

    /**
     * The ring without its pixels that touch one above {@code limit}; the whole ring if none is left. The isolation cut
     * keeps such a pixel's IPC out of the inner nine but not out of the ring, where it would bias α low.
     */
    private List<Lag> cleanRing(int x, int y, Region strip, double limit) {
        List<Lag> clean = Patch.RING.stream()
                .filter(lag -> !touchesBrighter(x + lag.dx(), y + lag.dy(), strip, limit))
                .toList();
        return clean.isEmpty() ? Patch.RING : clean;
    }

    private boolean touchesBrighter(int x, int y, Region strip, double limit) {
        Region near = strip.intersect(new Region(x - 1, y - 1, 3, 3));
        for (int j = near.y(); j < near.yEnd(); j++) {
            for (int i = near.x(); i < near.xEnd(); i++) {
                if (mean[(j - strip.y()) * width + i] > limit) {
                    return true;
                }
            }
        }
        return false;
    }
}
