package org.flatcorr.measure.simd;

import org.flatcorr.model.Lag;

/**
 * The sums of a {@link Correlator}, Σ a(x)·b(x + Δ), split among the {@link PlaneParts}. A product goes to the part
 * that holds x, wherever x + Δ lies. So the parts' sums add up to that of the whole plane, and share no product. They
 * are exact. An instance is for one thread.
 *
 * <p>A round of the {@link ProductLanes} is a whole number of lines here. Each lane then stays in its two columns of
 * cells, and only has to be drained into the right part.
 */
public final class SplitCorrelator {
    /** Draining lanes by column takes this many times as long as draining them all together. */
    private static final int DRAIN_COST = 2;

    private final PlaneParts parts;
    private final Correlator whole;
    private final ProductLanes lanes;
    private final short[] scratch;
    private final int stride;
    private final int columns;

    /** The first lane of each column of parts within a line, and then the lanes in a line. */
    private final int[] laneEdges;

    /** For the images of one plane. It is cheap to make. */
    public SplitCorrelator(PlaneParts parts, Correlator.Workspace workspace) {
        this.parts = parts;
        whole = new Correlator(parts.layout(), workspace);
        lanes = workspace.lanes;
        scratch = workspace.scratch;
        stride = parts.layout().stride();
        columns = parts.columns();
        laneEdges = new int[columns + 1];
        for (int column = 1; column < columns; column++) {
            laneEdges[column] = (parts.firstCell(column) - PlaneLayout.GAP) / 2;
        }
        laneEdges[columns] = stride / 2;
    }

    public PlaneParts parts() {
        return parts;
    }

    /** The correlator of the whole plane. */
    public Correlator whole() {
        return whole;
    }

    /** Σ a(x)·b(x), by part. */
    public long[] product(Residual a, Residual b) {
        return parts.count() == 1
                ? new long[] {whole.product(a, b, 0, 0)}
                : dot(a.values, b.values, new Lag(0, 0), (long) a.bound() * b.bound());
    }

    /** The sums of {@link Correlator#products}, by part and then by term. */
    public long[][] products(Residual a, Residual b, Lag[] lags, Lag... boxes) {
        if (parts.count() == 1) {
            return new long[][] {whole.products(a, b, lags, boxes)};
        }
        if (boxes.length > 0) {
            b.makeBox(scratch, parts.layout().size());
        }
        boolean boxed = boxes.length > 0 && b.hasBox();
        long largest = (long) a.bound() * b.bound();
        long[][] sums = new long[parts.count()][lags.length + boxes.length];
        Partner[] terms = new Partner[lags.length + (boxed ? boxes.length : 0)];
        for (int k = 0; k < terms.length; k++) {
            terms[k] =
                    k < lags.length ? new Partner(b.values, lags[k], k) : new Partner(b.box, boxes[k - lags.length], k);
        }
        add(a.values, terms, largest * (boxed ? Residual.BOX : 1), sums);
        // An image whose values are too large to be summed in a box is taken lag by lag.
        for (int k = 0; !boxed && k < boxes.length; k++) {
            Partner[] side = new Partner[Residual.BOX];
            for (int dx = 0; dx < side.length; dx++) {
                side[dx] = new Partner(b.values, new Lag(boxes[k].dx() + dx, boxes[k].dy()), lags.length + k);
            }
            add(a.values, side, largest, sums);
        }
        return sums;
    }

    /** The sum of any values inside a mask, by part. */
    public long[] sum(short[] values, short[] mask) {
        if (parts.count() == 1) {
            return new long[] {whole.sum(values, mask)};
        }
        long[] sums = dot(mask, values, new Lag(0, 0), -Short.MIN_VALUE);
        for (int part = 0; part < sums.length; part++) {
            sums[part] = -sums[part];
        }
        return sums;
    }

    /** The number of pixels in a mask, by part. */
    public int[] count(short[] mask) {
        long[] sums = sum(mask, mask);
        int[] counts = new int[sums.length];
        for (int part = 0; part < sums.length; part++) {
            counts[part] = (int) -sums[part];
        }
        return counts;
    }

    /** The second factor of a sum, its lag, and the place among a part's sums to which it is added. */
    private record Partner(short[] b, Lag lag, int place) {}

    private long[] dot(short[] a, short[] b, Lag lag, long largest) {
        long[][] table = new long[parts.count()][1];
        add(a, new Partner[] {new Partner(b, lag, 0)}, largest, table);
        long[] sums = new long[table.length];
        for (int part = 0; part < sums.length; part++) {
            sums[part] = table[part][0];
        }
        return sums;
    }

    /** Adds the terms to {@code sums}, a row of parts at a time. No product is above {@code largest} in magnitude. */
    private void add(short[] a, Partner[] terms, long largest, long[][] sums) {
        for (int first = 0; first < sums.length; first += columns) {
            int lines = parts.endLine(first) - parts.firstLine(first);
            int rounds = Math.min(Correlator.bestRounds(DRAIN_COST * lines * stride), Correlator.mostRounds(largest));
            int linesPerRound = (lines + rounds - 1) / rounds;
            for (Partner term : terms) {
                // The first lines have no partners at a lag that points back.
                int from = Math.max(parts.firstLine(first), -term.lag.dy());
                addRow(a, term, first, from, linesPerRound, sums);
            }
        }
    }

    /** Adds one term, from the line {@code from} on, to the row of parts that starts with {@code first}. */
    private void addRow(short[] a, Partner term, int first, int from, int linesPerRound, long[][] sums) {
        int shift = term.lag.dy() * stride + term.lag.dx();
        // A line is taken from its first pixel to the end of the next line's gap, so no lag points before the plane.
        int start = from * stride + PlaneLayout.GAP;
        int end = parts.endLine(first) * stride + PlaneLayout.GAP;
        long[] drained = lanes.sumsByColumn(a, term.b, shift, start, end, linesPerRound, laneEdges);
        for (int column = 0; column < columns; column++) {
            sums[first + column][term.place] += drained[column];
            if (parts.firstCell(column) % 2 != 0) {
                // This part's first lane also holds the last cell of the part before it.
                long stray = 0;
                for (int i = from * stride + parts.firstCell(column) - 1; i < end; i += stride) {
                    stray += a[i] * term.b[i + shift];
                }
                sums[first + column][term.place] -= stray;
                sums[first + column - 1][term.place] += stray;
            }
        }
    }
}
