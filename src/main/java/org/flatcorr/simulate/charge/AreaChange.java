package org.flatcorr.simulate.charge;

import java.util.Arrays;
import org.flatcorr.base.Rows;
import org.flatcorr.base.Workers;
import org.flatcorr.model.Kernel;
import org.flatcorr.simulate.settings.FactorMap;
import org.flatcorr.simulate.settings.Variation.Varied;
import org.flatcorr.simulate.settings.Variations;

/**
 * The brighter-fatter effect in one step: each pixel's fractional change of area, W − 1 = Σ b(Δ)·N(x+Δ) (Hirata &amp;
 * Choi 2020, eq. 31), for the kernel b that is a compounded over the step.
 *
 * <p>Where the kernel varies, each electron acts with the kernel of the pixel that holds it. So the area that one pixel
 * loses, others gain, and the sum rule (eq. 3) holds across any step in the kernel. The factors multiply b as a whole,
 * which neglects a fraction λa/2 of the variation.
 */
public final class AreaChange {
    /** The values that a compounded kernel may lose at its rim, as a fraction of its largest. */
    private static final double NEGLIGIBLE = 1e-4;

    private final Kernel kernel;
    private final double sumA;
    private final FactorMap kernelFactors;
    private final FactorMap sumFactors;
    private float[][] weighted = new float[0][];

    /** For the area kernel a in 1/e, and steps in which a pixel typically collects {@code step} electrons. */
    public AreaChange(Kernel area, double step, Variations variations) {
        kernel = compounded(area, step);
        sumA = area.sum();
        kernelFactors = variations.of(Varied.BFE);
        sumFactors = variations.of(Varied.SUM_A);
    }

    /** The hidden pixels needed on each side so that the edge of the field is not felt in the array. */
    public static int margin(Kernel area) {
        return 2 * Math.max(1, area.radius()) + 3;
    }

    /** (exp(λa) − 1)/λ under convolution, cut to the radius that matters, with its sum kept. */
    public static Kernel compounded(Kernel area, double step) {
        Kernel second = area.convolve(area).times(step / 2);
        Kernel whole = area.plus(second).plus(second.convolve(area).times(step / 3));
        int radius = area.radius();
        while (radius < margin(area)
                && whole.plus(whole.resized(radius).times(-1)).largestMagnitude()
                        > NEGLIGIBLE * whole.largestMagnitude()) {
            radius++;
        }
        Kernel cut = whole.resized(radius);
        return cut.plus(Kernel.point(whole.sum() - cut.sum()));
    }

    boolean isZero() {
        return kernel.largestMagnitude() == 0;
    }

    /** Σa (eq. 4). */
    double sumA() {
        return sumA;
    }

    /** Σb. */
    double compoundedSum() {
        return kernel.sum();
    }

    /** Must be called whenever {@code count} has changed, before {@link #row}. */
    void prepare(float[][] count, Workers workers) {
        if (!kernelFactors.varies()) {
            return;
        }
        int width = count[0].length;
        if (weighted.length == 0) {
            weighted = new float[count.length][width];
        }
        Rows.inStrips(workers, count.length, (from, to, worker) -> {
            for (int y = from; y < to; y++) {
                Rows.multiply(weighted[y], count[y], kernelFactors.fieldRow(y), width);
            }
        });
    }

    /** Puts W − 1 of one row of the field in {@code out}. */
    void row(float[][] count, int y, float[] out) {
        convolve(kernelFactors.varies() ? weighted : count, y, out);
        if (kernelFactors.varies() || sumFactors.varies()) {
            // The convolution has given the kernel's sum the factor of a′, but it has its own.
            float sum = (float) kernel.sum();
            float[] given = kernelFactors.fieldRow(y);
            float[] own = sumFactors.fieldRow(y);
            float[] electrons = count[y];
            for (int x = 0; x < out.length; x++) {
                out[x] += sum * (own[x] - given[x]) * electrons[x];
            }
        }
    }

    /** Near the field's edge the nearest complete sum stands in. */
    private void convolve(float[][] source, int y, float[] out) {
        int r = kernel.radius();
        int width = out.length;
        int centre = Math.max(r, Math.min(source.length - 1 - r, y));
        Arrays.fill(out, 0);
        for (int dx = r; dx >= -r; dx--) {
            System.arraycopy(out, 1, out, 0, width - 1);
            Rows.add(out, (float) kernel.at(dx, 0), source[centre], width);
            for (int dy = 1; dy <= r; dy++) {
                float above = (float) kernel.at(dx, dy);
                float below = (float) kernel.at(dx, -dy);
                Rows.add(out, above, source[centre + dy], below, source[centre - dy], width);
            }
        }
        System.arraycopy(out, 0, out, r, width - 2 * r);
        Arrays.fill(out, 0, r, out[r]);
        Arrays.fill(out, width - r, width, out[width - r - 1]);
    }
}
