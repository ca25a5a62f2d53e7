package org.flatcorr.measure.simd;

/**
 * Takes a plane through the {@link ProductLanes} in rounds, each of which adds to the same lanes, and totals those for
 * each of the {@link PlaneParts}. An instance is for one thread.
 */
final class ProductSums {
    /** Starting a round takes as long as clearing and totalling this many lanes. */
    private static final double ROUND_COST = 55;

    private final PlaneParts parts;
    private final ProductLanes lanes;
    private final int stride;

    /** The first lane of each column of parts within a line, and then the lanes in a line. */
    private final int[] laneEdges;

    ProductSums(PlaneParts parts, ProductLanes lanes) {
        this.parts = parts;
        this.lanes = lanes;
        stride = parts.layout().stride();
        laneEdges = new int[parts.columns() + 1];
        for (int column = 0; column < parts.columns(); column++) {
            laneEdges[column + 1] = parts.endCell(column) / 2;
        }
    }

    /** The sums of {@code a} with some factors, by part and then by sum. No product is above {@code largest} in magnitude. */
    long[][] of(short[] a, long largest, ProductLanes.Factor... factors) {
        int terms = 0;
        for (ProductLanes.Factor factor : factors) {
            terms += factor.shifts().length;
        }
        long[][] sums = new long[parts.count()][];
        for (int part = 0; part < sums.length; part++) {
            sums[part] = new long[terms];
        }
        if (sums.length == 1) {
            whole(a, largest, factors, sums[0]);
        } else {
            for (int first = 0; first < sums.length; first += parts.columns()) {
                row(a, largest, factors, first, sums);
            }
        }
        return sums;
    }

    /** The fastest number of rounds for so many cells that a 32-bit lane can take. */
    private static int rounds(int cells, long largest) {
        int fastest = (int) Math.ceil(Math.sqrt(cells / (2 * ROUND_COST)));
        return (int) Math.max(1, Math.min(fastest, Integer.MAX_VALUE / (2 * largest)));
    }

    private void whole(short[] a, long largest, ProductLanes.Factor[] factors, long[] sums) {
        int length = parts.layout().length();
        int rounds = rounds(length, largest);
        int count = (length + 2 * rounds - 1) / (2 * rounds);
        take(a, factors, sums.length, 0, length, count);
        for (int term = 0; term < sums.length; term++) {
            sums[term] = lanes.total(term, count);
        }
    }

    /**
     * The row of parts that starts with {@code first}. A round is a whole number of lines here, so that each lane stays
     * in its two columns of cells.
     */
    private void row(short[] a, long largest, ProductLanes.Factor[] factors, int first, long[][] sums) {
        int lines = parts.endLine(first) - parts.firstLine(first);
        int rounds = rounds(lines * stride, largest);
        int count = (lines + rounds - 1) / rounds * stride / 2;
        take(a, factors, sums[first].length, parts.firstLine(first) * stride, parts.endLine(first) * stride, count);
        for (int term = 0; term < sums[first].length; term++) {
            long[] running = lanes.runningTotals(term, count);
            for (int column = 0; column + 1 < laneEdges.length; column++) {
                long sum = 0;
                for (int line = 0; line < count; line += stride / 2) {
                    sum += running[line + laneEdges[column + 1]] - running[line + laneEdges[column]];
                }
                sums[first + column][term] = sum;
            }
        }
        for (int column = 1; column < parts.columns(); column++) {
            if (parts.firstCell(column) % 2 != 0) {
                giveBackStrays(a, factors, first + column, sums);
            }
        }
    }

    private void take(short[] a, ProductLanes.Factor[] factors, int terms, int start, int end, int count) {
        lanes.clear(terms, count);
        for (int from = start; from < end; from += 2 * count) {
            lanes.add(a, factors, from, Math.min(count, (end - from + 1) / 2));
        }
    }

    /** For a part whose first lane also holds the last cell of the part before it. */
    private void giveBackStrays(short[] a, ProductLanes.Factor[] factors, int part, long[][] sums) {
        int term = 0;
        for (ProductLanes.Factor factor : factors) {
            for (int shift : factor.shifts()) {
                long stray = 0;
                for (int line = parts.firstLine(part); line < parts.endLine(part); line++) {
                    int i = line * stride + parts.firstCell(part) - 1;
                    stray += i + shift < 0 ? 0 : a[i] * factor.values()[i + shift];
                }
                sums[part][term] -= stray;
                sums[part - 1][term++] += stray;
            }
        }
    }
}
