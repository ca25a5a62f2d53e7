package org.flatcorr.measure.hot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.base.Progress;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.ramp.Blocks;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.result.section.HotPixel;

/** The search within one band of rows, with the arrays that one thread reuses. */
final class HotPixelBand {
    /** How far a pixel's surroundings reach. */
    static final int REACH = 2;

    private static final int SIDE = 2 * REACH + 1;
    private static final int PATCH = SIDE * SIDE;
    private static final int CENTRE = PATCH / 2;
    private static final int[] RING = {0, 1, 2, 3, 4, 5, 9, 10, 14, 15, 19, 20, 21, 22, 23, 24};

    /** One pixel more than {@link #REACH}, to see what spills into the ring from outside. */
    private static final int MARGIN = REACH + 1;

    /**
     * A pixel at the right level.
     *
     * @param row within the band's arrays
     * @param background the pixels of its ring that give its background
     */
    private record Candidate(int x, int row, double level, int[] background) {}

    private final HotPixelSearch search;
    private final Progress progress;
    private final int width;
    private final float[] mean;
    private final float[] floats;
    private final short[] shorts;
    private final float[] ring = new float[RING.length];
    private int top;
    private int loadedRows;

    HotPixelBand(HotPixelSearch search, int maxRows, Progress progress) {
        this.search = search;
        this.progress = progress;
        width = search.darks().get(0).geometry().width();
        mean = new float[(maxRows + 2 * MARGIN) * width];
        floats = new float[mean.length];
        shorts = new short[mean.length];
    }

    /** The hot pixels of {@code rows} rows from row {@code y}; at most {@code limit} of them. */
    HotPixelSearch.Found search(int y, int rows, int limit) {
        top = Math.max(0, y - MARGIN);
        loadedRows = Math.min(search.darks().get(0).geometry().height(), y + rows + MARGIN) - top;
        averageDarks();
        List<Candidate> isolated = new ArrayList<>();
        int inRange = 0;
        for (int row = y - top; row < y - top + rows; row++) {
            inRange += searchRow(row, isolated);
        }
        int count = Math.min(limit, isolated.size());
        List<Candidate> examined = IntStream.range(0, count)
                .mapToObj(i -> isolated.get((int) ((long) i * isolated.size() / count)))
                .toList();
        return new HotPixelSearch.Found(follow(examined), inRange, isolated.size(), count);
    }

    private void averageDarks() {
        Arrays.fill(mean, 0);
        for (Ramp dark : search.darks()) {
            float weight = sign(dark) / search.darks().size();
            add(dark, search.baseFrame(), -weight);
            add(dark, search.frames().get(search.frames().size() - 1), weight);
        }
    }

    private void add(Ramp dark, int frame, float weight) {
        progress.checkCancelled();
        boolean raw = read(dark, frame, 0, loadedRows);
        for (int start = 0; start < loadedRows * width; start += width) {
            addRow(raw, start, weight);
        }
    }

    /** A row at a time, so that the loop is compiled early. */
    private void addRow(boolean raw, int start, float weight) {
        for (int i = start, end = start + width; i < end; i++) {
            mean[i] += weight * value(raw, i);
        }
    }

    /** Reads rows of the band, and says whether they are in {@link #shorts} or in {@link #floats}. */
    private boolean read(Ramp dark, int frame, int first, int rows) {
        boolean raw = dark.isUnsigned16();
        if (raw) {
            Blocks.copyUnsigned16(dark.rows(frame, top + first, rows), shorts);
        } else {
            Blocks.copy(dark.rows(frame, top + first, rows), floats);
        }
        return raw;
    }

    private float value(boolean raw, int at) {
        return raw ? Short.toUnsignedInt(shorts[at]) : floats[at];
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
                double limit = cuts.isolation() == 0 ? Double.POSITIVE_INFINITY : cuts.isolation() * level;
                if (brightest <= limit) {
                    isolated.add(new Candidate(x, row, level, cleanRing(x, row, floor + limit)));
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

    /**
     * The ring without its pixels that touch one above {@code limit}. The isolation cut keeps such a pixel's IPC out of
     * the inner nine but not out of the ring, where it would bias α low.
     */
    private int[] cleanRing(int x, int row, double limit) {
        int[] clean = Arrays.stream(RING)
                .filter(i -> !touches(x + i % SIDE - REACH, row + i / SIDE - REACH, limit))
                .toArray();
        return clean.length == 0 ? RING : clean;
    }

    private boolean touches(int x, int row, double limit) {
        for (int j = Math.max(0, row - 1); j <= Math.min(loadedRows - 1, row + 1); j++) {
            for (int i = Math.max(0, x - 1); i <= Math.min(width - 1, x + 1); i++) {
                if (mean[j * width + i] > limit) {
                    return true;
                }
            }
        }
        return false;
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
                readings[c][step] =
                        reading(signals, c * PATCH, candidates.get(c).background());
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
        boolean raw = read(dark, frame, first, rows);
        float sign = sign(dark);
        int next = start;
        for (Candidate candidate : run) {
            for (int i = 0; i < PATCH; i++) {
                int at = (candidate.row() - first) * width + candidate.x() + offset(i);
                out[next++] = sign * value(raw, at);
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
        double base = pattern.time(search.baseFrame());
        return (pattern.time(frame) - base)
                / (pattern.time(search.frames().get(search.frames().size() - 1)) - base);
    }

    private HotPixel.Reading reading(float[][] signals, int start, int[] clean) {
        float[] darks = new float[signals.length];
        float[] v = new float[PATCH];
        for (int i = 0; i < PATCH; i++) {
            for (int dark = 0; dark < darks.length; dark++) {
                darks[dark] = signals[dark][start + i];
            }
            v[i] = (float) search.linear().applyAsDouble(median(darks));
        }
        float background = 0;
        for (int i : clean) {
            background += v[i] / clean.length;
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
