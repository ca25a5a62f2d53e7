package org.flatcorr.analysis.correct;

/**
 * The light on the edges between pixels, from the light in them. An instance is for one thread.
 *
 * <p>The mean of two pixels is a poor guess on the flank of a narrow star, and over-corrects one of σ = 0.7 pixels by
 * a fifth or more. The logarithm of a star's core is close to a parabola, so {@link EdgeRule#PEAKED} interpolates that. From four
 * pixels in a line, with l = ln(light) and s = l₂ − l₁, the edge in their middle gets
 *
 * <pre>exp((7(l₁ + l₂) − l₀ − l₃)/12) · (s/2)/sinh(s/2)</pre>
 *
 * The first factor is the usual fourth-order formula for an edge between cell means. The second turns the mean of an
 * exponential slope into its value at the middle. The 16th root stands in for the logarithm, since square roots run in
 * vector instructions.
 */
public final class EdgeLight {
    /** The ways to find it. */
    public enum EdgeRule {
        PEAKED,
        MEAN
    }

    /** Added to the light, in DN, so that noise about zero has a root. So little light carries no charge that matters. */
    private static final float FLOOR = 1;

    private final EdgeRule rule;
    private final float[] slopes;
    private final float[] middles;

    EdgeLight(EdgeRule rule, int width) {
        this.rule = rule;
        slopes = new float[width];
        middles = new float[width];
    }

    /** Puts a row of light in the form that {@link #between} takes. */
    void prepare(float[] light, float[] out) {
        if (rule == EdgeRule.MEAN) {
            System.arraycopy(light, 0, out, 0, out.length);
            return;
        }
        for (int x = 0; x < out.length; x++) {
            out[x] = (light[x] + Math.abs(light[x])) / 2 + FLOOR;
        }
        root(out);
        root(out);
    }

    /** Puts in {@code out} the light between {@code b} and {@code c}, of four {@link #prepare}d rows in a line. */
    void between(float[] a, float[] b, float[] c, float[] d, float[] out) {
        if (rule == EdgeRule.MEAN) {
            for (int x = 0; x < out.length; x++) {
                out[x] = (b[x] + c[x]) / 2;
            }
            return;
        }
        interpolate(a, b, c, d, middles);
        squaredSlopes(b, c, slopes);
        power(middles, slopes, out);
    }

    private static void root(float[] row) {
        for (int x = 0; x < row.length; x++) {
            row[x] = (float) Math.sqrt((float) Math.sqrt(row[x]));
        }
    }

    private static void interpolate(float[] a, float[] b, float[] c, float[] d, float[] out) {
        for (int x = 0; x < out.length; x++) {
            out[x] = (7f / 12) * (b[x] + c[x]) - (1f / 12) * (a[x] + d[x]);
        }
    }

    private static void squaredSlopes(float[] b, float[] c, float[] out) {
        for (int x = 0; x < out.length; x++) {
            float slope = 32 * (c[x] - b[x]) / (b[x] + c[x]);
            out[x] = slope * slope;
        }
    }

    private static void power(float[] roots, float[] squaredSlopes, float[] out) {
        for (int x = 0; x < out.length; x++) {
            float second = roots[x] * roots[x];
            float fourth = second * second;
            float eighth = fourth * fourth;
            out[x] = eighth * eighth;
        }
        for (int x = 0; x < out.length; x++) {
            out[x] = out[x] / (1 + squaredSlopes[x] * (1f / 24 + squaredSlopes[x] * (1f / 1920))) - FLOOR;
        }
    }
}
