package org.flatcorr.measure.correlate;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.flatcorr.base.Progress;
import org.flatcorr.measure.tile.StripReader;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.stats.Spread;

/**
 * The faint surroundings of large events, such as snowballs. The test of single pixels finds only the part of a halo
 * that is several times the noise. The rest is shared by thousands of pixels, and so adds to the correlation at every
 * lag.
 *
 * <p>This is thresholding with hysteresis. From a place where many pixels jump together, the mask spreads over all
 * adjoining cells whose median step is raised, and then one cell further. Without such a place, nothing is masked.
 */
final class EventHalos {
    /** A pixel amid many that jump between {@code frame − 1} and {@code frame} of an exposure. */
    record EventSeed(Ramp ramp, int frame, int x, int y) {}

    /** The side of a cell in pixels. Its median then has a sixth of a pixel's noise. */
    private static final int CELL = 8;

    /** A cell is raised by this fraction of a pixel's noise or more, which is 3 standard deviations of its median. */
    private static final double RAISED = 0.5;

    /** The cells to either side of a seed that are examined. A larger event has further seeds. */
    private static final int REACH = 12;

    private final CorrelationPlan plan;
    private final StripReader reader = StripReader.maskingLimits();
    private final int columns;
    private final int rows;

    /** The cells of the plan's region that are masked, row after row. */
    private final BitSet masked = new BitSet();

    /** The halos round these seeds. */
    EventHalos(List<EventSeed> seeds, CorrelationPlan plan, Progress progress) {
        this.plan = plan;
        columns = (plan.region().width() + CELL - 1) / CELL;
        rows = (plan.region().height() + CELL - 1) / CELL;
        IdentityHashMap<Ramp, Map<Integer, BitSet>> reached = new IdentityHashMap<>();
        for (EventSeed seed : seeds) {
            BitSet ofStep = reached.computeIfAbsent(seed.ramp, ramp -> new HashMap<>())
                    .computeIfAbsent(seed.frame, frame -> new BitSet());
            if (!ofStep.get(cellAt(seed.x, seed.y))) {
                progress.checkCancelled();
                spread(seed, ofStep);
            }
        }
    }

    boolean covers(int x, int y) {
        return masked.get(cellAt(x, y));
    }

    private int cellAt(int x, int y) {
        return (y - plan.region().y()) / CELL * columns + (x - plan.region().x()) / CELL;
    }

    private Region pixelsOf(int cell, int margin) {
        int side = (2 * margin + 1) * CELL;
        int x = plan.region().x() + (cell % columns - margin) * CELL;
        int y = plan.region().y() + (cell / columns - margin) * CELL;
        int left = Math.max(x, plan.region().x());
        int top = Math.max(y, plan.region().y());
        return new Region(left, top, x + side - left, y + side - top).intersect(plan.region());
    }

    /** Floods the raised cells from a seed's, and notes them in {@code reached}. Cells of undefined pixels count as raised. */
    private void spread(EventSeed seed, BitSet reached) {
        int start = cellAt(seed.x, seed.y);
        Region window = pixelsOf(start, REACH);
        double[] excess = excess(seed, window);
        Spread usual = Spread.ofFinite(excess);
        Deque<Integer> open = new ArrayDeque<>(List.of(start));
        reached.set(start);
        while (!open.isEmpty()) {
            for (int cell : around(open.remove())) {
                masked.set(cell);
                Region pixels = pixelsOf(cell, 0);
                if (!reached.get(cell)
                        && window.contains(pixels.x(), pixels.y())
                        && !(median(excess, window, pixels) - usual.median() < RAISED * usual.sigma())) {
                    reached.set(cell);
                    open.add(cell);
                }
            }
        }
    }

    /** A cell and its eight neighbours, as far as the region has them. */
    private List<Integer> around(int cell) {
        List<Integer> cells = new ArrayList<>();
        for (int row = Math.max(0, cell / columns - 1); row <= Math.min(rows - 1, cell / columns + 1); row++) {
            for (int column = Math.max(0, cell % columns - 1);
                    column <= Math.min(columns - 1, cell % columns + 1);
                    column++) {
                cells.add(row * columns + column);
            }
        }
        return cells;
    }

    /** The seed's step in each pixel, less what the pixel gains in that time during the rest of the range, in DN. */
    private double[] excess(EventSeed seed, Region window) {
        Ramp ramp = seed.ramp;
        int first = plan.range().first();
        int last = Math.min(plan.range().last(), ramp.frames());
        double[] step = difference(ramp, seed.frame - 1, seed.frame, window);
        double[] whole = difference(ramp, first, last, window);
        double time = ramp.pattern().duration(seed.frame - 1, seed.frame);
        double share = time / (ramp.pattern().duration(first, last) - time);
        Arrays.setAll(step, i -> step[i] - share * (whole[i] - step[i]));
        return step;
    }

    private double[] difference(Ramp ramp, int from, int to, Region window) {
        float[] early = new float[(int) window.area()];
        float[] late = new float[early.length];
        reader.read(ramp, from, window, early);
        reader.read(ramp, to, window, late);
        return IntStream.range(0, early.length)
                .mapToDouble(i -> (double) late[i] - early[i])
                .toArray();
    }

    private static double median(double[] image, Region window, Region cell) {
        double[] values = new double[(int) cell.area()];
        for (int row = 0; row < cell.height(); row++) {
            int from = (cell.y() + row - window.y()) * window.width() + cell.x() - window.x();
            System.arraycopy(image, from, values, row * cell.width(), cell.width());
        }
        return Spread.ofFinite(values).median();
    }
}
