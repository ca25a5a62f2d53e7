package org.flatcorr.measure.hot;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Workers;
import org.flatcorr.measure.tile.BandPass;
import org.flatcorr.measure.tile.BandProbe;
import org.flatcorr.measure.tile.StripReader;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.section.hot.HotPixel;

/**
 * Finds the isolated, stable hot pixels of a set of darks. The charge of such a pixel arises in it alone, so what its
 * neighbours show is the IPC kernel K (Hirata &amp; Choi 2020, eq. 8), measured without the flats.
 *
 * <p>The {@link CandidateFinder} reads two frames of each dark whole, a band of rows at a time. The {@link
 * CandidateTracker} reads only the rows round the pixels found.
 *
 * @param mask the pixels that may not lie among a hot pixel's 5×5 surroundings
 * @param area where a hot pixel and its 5×5 surroundings must lie
 * @param baseFrame the frame that signals are measured from
 * @param frames the later frames to sample, rising
 * @param linear undoes the non-linearity of a signal in DN
 */
public record HotPixelSearch(
        List<Ramp> darks,
        PixelMask mask,
        Region area,
        HotPixelCuts cuts,
        int baseFrame,
        List<Integer> frames,
        DoubleUnaryOperator linear) {
    /** About the most pixels that are kept. Past it they are thinned evenly, which bounds the memory. */
    private static final int LIMIT = 50_000;

    /** With 4096 columns, a band of this many rows takes 1 MB, and the rows read beyond it add a tenth. */
    private static final int BAND_ROWS = 64;

    /** A thread's memory, in bands: four arrays, each with its margin. */
    private static final int BANDS_PER_THREAD = 5;

    /**
     * The pixels that passed every cut, by row and column, and how many fell on the way.
     *
     * @param inRange the local maxima whose excess is in range
     * @param isolated those of them that passed the isolation cut
     * @param examined those of them that {@link #LIMIT} left for the stability cut
     */
    public record Found(List<HotPixel> pixels, long inRange, long isolated, long examined) {}

    /** Searches the area. The result does not depend on the number of threads. */
    public Found run(int threads, Progress progress) {
        List<Region> bands = bands();
        List<Found> found;
        try (Workers workers = new Workers(Math.min(threads, threadsThatFit()), progress)) {
            found = BandPass.run(
                    "Measuring hot pixels", bands, () -> probe(LIMIT / bands.size() + 1, progress), workers, progress);
        }
        return new Found(
                found.stream().flatMap(band -> band.pixels().stream()).toList(),
                found.stream().mapToLong(Found::inRange).sum(),
                found.stream().mapToLong(Found::isolated).sum(),
                found.stream().mapToLong(Found::examined).sum());
    }

    /** The frame at which a pixel's excess is taken. */
    int lastFrame() {
        return frames.get(frames.size() - 1);
    }

    /** The pixels whose whole patch lies in the area. */
    private List<Region> bands() {
        int end = area.yEnd() - Patch.REACH;
        return IntStream.iterate(area.y() + Patch.REACH, y -> y < end, y -> y + BAND_ROWS)
                .mapToObj(y -> new Region(
                        area.x() + Patch.REACH, y, area.width() - 2 * Patch.REACH, Math.min(BAND_ROWS, end - y)))
                .toList();
    }

    /** A probe that examines at most {@code limit} candidates of each band, evenly spread. */
    private BandProbe<Found> probe(int limit, Progress progress) {
        StripReader reader = StripReader.keepingLimits();
        CandidateFinder finder = new CandidateFinder(this, BAND_ROWS, reader, progress);
        CandidateTracker tracker = new CandidateTracker(this, BAND_ROWS, reader, progress);
        return band -> {
            CandidateFinder.Candidates candidates = finder.find(band);
            List<Candidate> isolated = candidates.isolated();
            int count = Math.min(limit, isolated.size());
            List<Candidate> examined = IntStream.range(0, count)
                    .mapToObj(i -> isolated.get((int) ((long) i * isolated.size() / count)))
                    .toList();
            return new Found(tracker.follow(examined), candidates.inRange(), isolated.size(), count);
        };
    }

    /** The threads may together take a quarter of the heap. */
    private int threadsThatFit() {
        long bytes = (long) BANDS_PER_THREAD
                * Float.BYTES
                * BAND_ROWS
                * darks.get(0).geometry().width();
        return (int)
                Math.max(1, Math.min(Integer.MAX_VALUE, Runtime.getRuntime().maxMemory() / 4 / bytes));
    }
}
