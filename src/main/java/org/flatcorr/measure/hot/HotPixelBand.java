package org.flatcorr.measure.hot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.base.Progress;
import org.flatcorr.model.ReadPattern;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;

/** The search within one band of rows, with the arrays that one thread reuses. */
final class HotPixelBand {
    /** How far a pixel's surroundings reach. */
    static final int REACH = 2;

    private static final int SIDE = 2 * REACH + 1;
    private static final int PATCH = SIDE * SIDE;
    private static final int CENTRE = PATCH / 2;
    private static final int[] RING = {0, 1, 2, 3, 4, 5, 9, 10, 14, 15, 19, 20, 21, 22, 23, 24};

    /** A pixel at the right level; {@code row} counts within the band's arrays. */
    private record Candidate(int x, int row, double level) {}

    private final HotPixelSearch search;
    private final Progress progress;
    private final int width;
    private final float[] mean;
    private final float[] floats;
    private final short[] shorts;
    private final float[] ring = new float[RING.length];
    private int top;

    HotPixelBand(HotPixelSearch search, int maxRows, Progress progress) {
        this.search = search;
        this.progress = progress;
        width = search.darks().get(0).geometry().width();
        mean = new float[(maxRows + 2 * REACH) * width];
        floats = new float[mean.length];
        shorts = new short[mean.length];
    }

    /** The hot pixels of {@code rows} rows from row {@code y}; at most {@code limit} of them. */
    HotPixelSearch.Found search(int y, int rows, int limit) {
        top = y - REACH;
        averageDarks(rows + 2 * REACH);
        List<Candidate> isolated = new ArrayList<>();
        int inRange = 0;
        for (int row = REACH; row < REACH + rows; row++) {
            inRange += searchRow(row, isolated);
        }
        int count = Math.min(limit, isolated.size());
        List<Candidate> examined = IntStream.range(0, count)
                .mapToObj(i -> isolated.get((int) ((long) i * isolated.size() / count)))
                .toList();
        return new HotPixelSearch.Found(follow(examined), inRange, isolated.size(), count);
    }

    private void averageDarks(int rows) {
        Arrays.fill(mean, 0);
        for (Ramp dark : search.darks()) {
            float weight = sign(dark) / search.darks().size();
            add(dark, search.baseFrame(), rows, -weight);
            add(dark, search.frames().get(search.frames().size() - 1), rows, weight);
        }
    }

    private void add(Ramp dark, int frame, int rows, float weight) {
        progress.checkCancelled();
        dark.source().read(frame - 1, top, rows, floats);
        for (int i = 0, end = rows * width; i < end; i++) {
            mean[i] += weight * floats[i];
        }
    }

    /** Adds the row's isolated pixels at the right level, and counts those at the right level. */
    private int searchRow(int row, List<Candidate> isolated) {
        HotPixelCuts cuts = search.cuts();
        float step = (float) (cuts.low() / 2);
        int inRange = 0;
        for (int x = search.area().x() + REACH, end = search.area().xEnd() - REACH; x < end; x++) {
            int at = row * width + x;
            if (!(mean[at] - mean[at - REACH] > step || mean[at] - mean[at + REACH] > step)) {
                continue;
            }
            for (int i = 0; i < ring.length; i++) {
                ring[i] = mean[at + offset(RING[i])];
            }
            float floor = median(ring);
            float level = mean[at] - floor;
            float brightest = brightestNeighbour(x, row) - floor;
            if (level >= cuts.low() && level <= cuts.high() && brightest < level) {
                inRange++;
                if (cuts.isolation() == 0 || brightest <= cuts.isolation() * level) {
                    isolated.add(new Candidate(x, row, level));
                }
            }
        }
        return inRange;
    }

    /** NaN if any of the 25 pixels is masked or undefined. */
    private float brightestNeighbour(int x, int row) {
        float brightest = Float.NEGATIVE_INFINITY;
        for (int i = 0; i < PATCH; i++) {
            if (search.mask().isBad(x + i % SIDE - REACH, top + row + i / SIDE - REACH)) {
                return Float.NaN;
            }
            brightest = i == CENTRE ? brightest : Math.max(brightest, mean[row * width + x + offset(i)]);
        }
        return brightest;
    }

    /** Reads each candidate up the ramp, and keeps the stable ones. */
    private List<HotPixel> follow(List<Candidate> candidates) {
        float[][] bases = patches(candidates, search.baseFrame());
        HotPixel.Reading[][] readings =
                new HotPixel.Reading[candidates.size()][search.frames().size()];
        boolean[] unstable = new boolean[candidates.size()];
        for (int step = 0; step < search.frames().size(); step++) {
            int frame = search.frames().get(step);
            float[][] signals = patches(candidates, frame);
            for (int dark = 0; dark < signals.length; dark++) {
                for (int i = 0; i < signals[dark].length; i++) {
                    signals[dark][i] -= bases[dark][i];
                }
            }
            for (int c = 0; c < candidates.size(); c++) {
                double level = candidates.get(c).level();
                readings[c][step] = reading(signals, c * PATCH);
                unstable[c] |= !(spread(signals, c * PATCH, level * share(frame))
                        <= search.cuts().stability() * level);
            }
        }
        return IntStream.range(0, candidates.size())
                .filter(c -> !unstable[c])
                .mapToObj(c -> new HotPixel(
                        candidates.get(c).x(), top + candidates.get(c).row(), List.of(readings[c])))
                .toList();
    }

    /** For each dark, the 25 pixels round each candidate, rising with charge. */
    private float[][] patches(List<Candidate> candidates, int frame) {
        float[][] patches = new float[search.darks().size()][candidates.size() * PATCH];
        for (int dark = 0; dark < patches.length; dark++) {
            progress.checkCancelled();
            for (int from = 0, to = 1; from < candidates.size(); from = to++) {
                while (to < candidates.size()
                        && candidates.get(to).row() - candidates.get(to - 1).row() <= SIDE) {
                    to++;
                }
                readRun(search.darks().get(dark), frame, candidates.subList(from, to), patches[dark], from * PATCH);
            }
        }
        return patches;
    }

    /** Reads candidates whose rows touch, in one piece. */
    private void readRun(Ramp dark, int frame, List<Candidate> run, float[] out, int start) {
        int first = run.get(0).row() - REACH;
        int rows = run.get(run.size() - 1).row() + REACH + 1 - first;
        boolean raw = dark.source().isUnsigned16();
        if (raw) {
            dark.source().readUnsigned16(frame - 1, top + first, rows, shorts);
        } else {
            dark.source().read(frame - 1, top + first, rows, floats);
        }
        float sign = sign(dark);
        int next = start;
        for (Candidate candidate : run) {
            for (int i = 0; i < PATCH; i++) {
                int at = (candidate.row() - first) * width + candidate.x() + offset(i);
                out[next++] = sign * (raw ? Short.toUnsignedInt(shorts[at]) : floats[at]);
            }
        }
    }

    /**
     * The range of the pixel's signal over the darks. A single dark is held against {@code steady}, the signal of a
     * constant current, since nothing else tells a cosmic ray from a hot pixel.
     */
    private static double spread(float[][] signals, int start, double steady) {
        double least = signals.length == 1 ? steady : Double.POSITIVE_INFINITY;
        double most = signals.length == 1 ? steady : Double.NEGATIVE_INFINITY;
        for (float[] dark : signals) {
            double signal = dark[start + CENTRE];
            for (int i : RING) {
                signal -= dark[start + i] / RING.length;
            }
            least = Math.min(least, signal);
            most = Math.max(most, signal);
        }
        return most - least;
    }

    /** How far a frame lies from the base frame to the last, in time. */
    private double share(int frame) {
        ReadPattern pattern = search.darks().get(0).pattern();
        double base = pattern.time(search.baseFrame() - 1);
        return (pattern.time(frame - 1) - base)
                / (pattern.time(search.frames().get(search.frames().size() - 1) - 1) - base);
    }

    private HotPixel.Reading reading(float[][] signals, int start) {
        float[] darks = new float[signals.length];
        float[] v = new float[PATCH];
        for (int i = 0; i < PATCH; i++) {
            for (int dark = 0; dark < darks.length; dark++) {
                darks[dark] = signals[dark][start + i];
            }
            v[i] = (float) search.linear().applyAsDouble(median(darks));
        }
        float background = 0;
        for (int i : RING) {
            background += v[i] / RING.length;
        }
        float horizontal = v[CENTRE - 1] + v[CENTRE + 1];
        float vertical = v[CENTRE - SIDE] + v[CENTRE + SIDE];
        float corners = v[CENTRE - SIDE - 1] + v[CENTRE - SIDE + 1] + v[CENTRE + SIDE - 1] + v[CENTRE + SIDE + 1];
        return new HotPixel.Reading(
                v[CENTRE], (horizontal + vertical) / 4, corners / 4, (horizontal - vertical) / 4, background);
    }

    /** From a patch's centre to its pixel {@code index}, in the band's arrays. */
    private int offset(int index) {
        return (index / SIDE - REACH) * width + index % SIDE - REACH;
    }

    private static float sign(Ramp ramp) {
        return ramp.polarity() == Polarity.ASCENDING ? 1 : -1;
    }

    /** Sorts its argument. */
    private static float median(float[] values) {
        Arrays.sort(values);
        return (values[(values.length - 1) / 2] + values[values.length / 2]) / 2;
    }
}
