package org.flatcorr.measure.hot;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.base.Progress;
import org.flatcorr.measure.tile.StripReader;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.section.hot.HotPixel;

/**
 * The second step of the search: it follows candidates up the ramp, and keeps those that are stable from dark to dark.
 * Only the rows round the candidates are read. An instance is for one thread.
 */
final class CandidateTracker {
    private final HotPixelSearch search;
    private final StripReader reader;
    private final Progress progress;
    private final int width;
    private final float[] rows;

    /** For the candidates of a band of up to {@code maxRows} rows. */
    CandidateTracker(HotPixelSearch search, int maxRows, StripReader reader, Progress progress) {
        this.search = search;
        this.reader = reader;
        this.progress = progress;
        width = search.darks().get(0).geometry().width();
        rows = new float[(maxRows + 2 * Patch.REACH) * width];
    }

    /** The stable ones of some candidates, which are sorted by row, with their readings at each sampled frame. */
    List<HotPixel> follow(List<Candidate> candidates) {
        Patch[][] bases = patches(candidates, search.baseFrame());
        HotPixel.Reading[][] readings =
                new HotPixel.Reading[candidates.size()][search.frames().size()];
        boolean[] unstable = new boolean[candidates.size()];
        for (int step = 0; step < search.frames().size(); step++) {
            int frame = search.frames().get(step);
            Patch[][] patches = patches(candidates, frame);
            for (int c = 0; c < candidates.size(); c++) {
                Candidate candidate = candidates.get(c);
                List<Patch> signals = new ArrayList<>();
                for (int dark = 0; dark < patches.length; dark++) {
                    signals.add(patches[dark][c].minus(bases[dark][c]));
                }
                readings[c][step] = Patch.linearMedian(signals, search.linear()).reading(candidate.background());
                unstable[c] |= !isStable(candidate, signals, frame);
            }
        }
        return IntStream.range(0, candidates.size())
                .filter(c -> !unstable[c])
                .mapToObj(c ->
                        new HotPixel(candidates.get(c).x(), candidates.get(c).y(), List.of(readings[c])))
                .toList();
    }

    /**
     * Whether the range of the pixel's signal over the darks passes the cut. A single dark is held against the signal
     * of a constant current, since nothing else tells a cosmic ray from a hot pixel.
     */
    private boolean isStable(Candidate candidate, List<Patch> signals, int frame) {
        ReadPattern times = search.darks().get(0).pattern();
        double elapsed =
                times.duration(search.baseFrame(), frame) / times.duration(search.baseFrame(), search.lastFrame());
        double least = signals.size() == 1 ? candidate.excess() * elapsed : Double.POSITIVE_INFINITY;
        double most = signals.size() == 1 ? least : Double.NEGATIVE_INFINITY;
        for (Patch patch : signals) {
            double signal = patch.aboveRing();
            least = Math.min(least, signal);
            most = Math.max(most, signal);
        }
        return most - least <= search.cuts().stability() * candidate.excess();
    }

    /** The patches of one frame, by dark and then by candidate. Those whose rows touch are read in one piece. */
    private Patch[][] patches(List<Candidate> candidates, int frame) {
        Patch[][] patches = new Patch[search.darks().size()][candidates.size()];
        for (int dark = 0; dark < patches.length; dark++) {
            progress.checkCancelled();
            Ramp ramp = search.darks().get(dark);
            int first = 0;
            while (first < candidates.size()) {
                int last = lastTouching(candidates, first);
                int top = candidates.get(first).y() - Patch.REACH;
                int bottom = candidates.get(last).y() + Patch.REACH;
                reader.read(ramp, frame, new Region(0, top, width, bottom + 1 - top), rows);
                for (int c = first; c <= last; c++) {
                    patches[dark][c] = Patch.cut(
                            rows,
                            width,
                            candidates.get(c).x(),
                            candidates.get(c).y() - top);
                }
                first = last + 1;
            }
        }
        return patches;
    }

    /** The end of the run of candidates from {@code first} on whose patches leave no row between them. */
    private static int lastTouching(List<Candidate> candidates, int first) {
        int last = first;
        while (last + 1 < candidates.size()
                && candidates.get(last + 1).y() - candidates.get(last).y() <= Patch.SIDE) {
            last++;
        }
        return last;
    }
}
