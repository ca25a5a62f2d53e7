package org.flatcorr.measure.simd;

import java.util.Arrays;
import org.flatcorr.model.Lag;

/**
 * The sums of a {@link Correlator}, Σ a(x)·b(x + Δ), split among the {@link PlaneParts}. A product goes to the part
 * that holds x, wherever x + Δ lies. So the parts' sums add up to that of the whole plane, and share no product. They
 * are exact. An instance is for one thread.
 */
public final class SplitCorrelator {
    private final PlaneParts parts;
    private final ProductSums sums;
    private final char[] scratch;
    private final int stride;

    /** For the images of one plane. It is cheap to make. */
    public SplitCorrelator(PlaneParts parts, Correlator.Workspace workspace) {
        this.parts = parts;
        sums = new ProductSums(parts, workspace.lanes);
        scratch = workspace.scratch;
        stride = parts.layout().stride();
    }

    public PlaneParts parts() {
        return parts;
    }

    /** Σ a(x)·b(x), by part. */
    public long[] product(Residual a, Residual b) {
        return dot(a.values, b.values, (long) a.bound() * b.bound(), 1);
    }

    /** The sums of {@link Correlator#products}, by part and then by term. */
    public long[][] products(Residual a, Residual b, Lag[] lags, int... baselines) {
        long largest = (long) a.bound() * b.bound();
        int[] shifts = new int[lags.length];
        for (int k = 0; k < lags.length; k++) {
            shifts[k] = lags[k].dy() * stride + lags[k].dx();
        }
        ProductLanes.Factor atLags = new ProductLanes.Factor(b.values, shifts);
        if (baselines.length == 0) {
            return sums.of(a.values, largest, atLags);
        }
        if (!b.makeBox(scratch, parts.layout().size())) {
            return withBaselinesByLag(a, b, sums.of(a.values, largest, atLags), baselines);
        }
        int[] boxes = new int[baselines.length];
        for (int k = 0; k < boxes.length; k++) {
            boxes[k] = baselines[k] * stride - PlaneLayout.GAP;
        }
        return sums.of(a.values, largest * Residual.BOX, atLags, new ProductLanes.Factor(b.box, boxes));
    }

    /** The sum of any values inside a mask, by part. */
    public long[] sum(short[] values, short[] mask) {
        return dot(mask, values, -Short.MIN_VALUE, -1);
    }

    /** For each part, the sum of an image inside its mask, and then that of its squares. */
    public long[][] sumAndSquares(Residual image, short[] mask) {
        long[][] table = sums.of(
                image.values,
                (long) image.bound() * image.bound(),
                new ProductLanes.Factor(mask, 0),
                new ProductLanes.Factor(image.values, 0));
        for (long[] ofPart : table) {
            ofPart[0] = -ofPart[0];
        }
        return table;
    }

    /** The number of pixels in a mask, by part. */
    public int[] count(short[] mask) {
        long[] squares = dot(mask, mask, 1, 1);
        int[] counts = new int[squares.length];
        for (int part = 0; part < counts.length; part++) {
            counts[part] = (int) squares[part];
        }
        return counts;
    }

    private long[] dot(short[] a, short[] b, long largest, int sign) {
        long[][] table = sums.of(a, largest, new ProductLanes.Factor(b, 0));
        long[] byPart = new long[table.length];
        for (int part = 0; part < byPart.length; part++) {
            byPart[part] = sign * table[part][0];
        }
        return byPart;
    }

    /** Appends the baselines to a table, for an image whose values are too large to be summed in a box. */
    private long[][] withBaselinesByLag(Residual a, Residual b, long[][] table, int[] baselines) {
        for (int dy : baselines) {
            int[] shifts = new int[Residual.BOX];
            for (int k = 0; k < Residual.SIDE_LAGS; k++) {
                shifts[2 * k] = dy * stride - Correlator.BASELINE_START - k;
                shifts[2 * k + 1] = dy * stride + Correlator.BASELINE_START + k;
            }
            long[][] byLag = sums.of(a.values, (long) a.bound() * b.bound(), new ProductLanes.Factor(b.values, shifts));
            for (int part = 0; part < table.length; part++) {
                table[part] = Arrays.copyOf(table[part], table[part].length + 1);
                table[part][table[part].length - 1] = Arrays.stream(byLag[part]).sum();
            }
        }
        return table;
    }
}
