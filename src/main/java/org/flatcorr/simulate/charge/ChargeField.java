package org.flatcorr.simulate.charge;

import java.util.Arrays;
import org.flatcorr.base.Workers;
import org.flatcorr.model.Kernel;
import org.flatcorr.ramp.Region;
import org.flatcorr.simulate.random.Deviates;
import org.flatcorr.simulate.random.Rows;
import org.flatcorr.simulate.random.ShotNoise;

/**
 * The charge in every pixel during one exposure, collected in steps of equal length.
 *
 * <p>With λ the mean charge of a step, the count N of electrons drawn so far grows by a Poisson number of mean
 * λ·(1 + b⋆N), where b = (exp(λa) − 1)/λ is the area kernel compounded over the step. The charge is
 * Q = N + ½·λ·b⋆N: each electron has moved the pixel boundaries during half of the step in which it arrived (the
 * trapezoid rule). One convolution serves both, and means and covariances are right to (λa)²/12.
 */
public final class ChargeField {
    /** The values that a compounded kernel may lose at its rim, as a fraction of its largest. */
    private static final double NEGLIGIBLE = 1e-4;

    private record Scratch(float[] area, float[] means, float[] drawn, ShotNoise noise) {}

    private final int width;
    private final int height;
    private final float[][] rates;
    private final double typical;
    private final Kernel kernel;
    private final boolean hasBfe;
    private final float quantum;
    private final Deviates random;
    private final Workers workers;
    private final Scratch[] scratch;
    private final float[][] charge;
    private float[][] count;
    private float[][] next;
    private long steps;

    /**
     * An empty field.
     *
     * @param typical the value of most {@code rates}
     */
    public ChargeField(Region field, float[][] rates, double typical, Kernel area, Deviates random, Workers workers) {
        width = field.width();
        height = field.height();
        this.rates = rates;
        this.typical = typical;
        this.random = random.branch(Deviates.Purpose.CHARGE);
        this.workers = workers;
        kernel = compounded(area, typical);
        hasBfe = area.largestMagnitude() > 0;
        // With Σa the rate changes within a step. The trapezoid rule gives the mean that change, and this the variance.
        quantum = (float) StrictMath.exp(area.sum() * typical / 2);
        count = new float[height][width];
        next = new float[height][width];
        charge = new float[height][width];
        scratch = new Scratch[workers.count()];
    }

    /** The hidden pixels needed on each side so that the edge of the field is not felt in the array. */
    static int margin(Kernel area) {
        return 2 * Math.max(1, area.radius()) + 3;
    }

    /** The charge as the last {@link #step} found it, row by row. */
    public float[][] charge() {
        return charge;
    }

    public void reset(double level) {
        float start = (float) (level / (1 + typical * kernel.sum() / 2));
        Arrays.stream(count).forEach(row -> Arrays.fill(row, start));
    }

    void deposit(int x, int y, double electrons) {
        count[y][x] += (float) electrons;
    }

    /** If {@code observe}, puts the present charge in {@link #charge}; then, if {@code collect}, goes one step on. */
    public void step(boolean observe, boolean collect) {
        Deviates draws = random.branch(steps++);
        Rows.inStrips(workers, height, (from, to, worker) -> {
            if (scratch[worker] == null) {
                scratch[worker] =
                        new Scratch(new float[width], new float[width], new float[width], new ShotNoise(width));
            }
            Scratch own = scratch[worker];
            for (int y = from; y < to; y++) {
                if (hasBfe) {
                    convolve(y, own.area);
                }
                if (observe) {
                    observe(count[y], rates[y], own.area, charge[y], width);
                }
                if (collect) {
                    means(rates[y], own.area, 1 / quantum, own.means, width);
                    own.noise.draw(draws.branch(y), own.means, typical, own.drawn);
                    Rows.combine(next[y], 1, count[y], quantum, own.drawn, width);
                }
            }
        });
        if (collect) {
            float[][] spare = count;
            count = next;
            next = spare;
        }
    }

    /** Puts Σ b(dx,dy)·N(x+dx, y+dy) in {@code out}. Near the field's edge the nearest complete sum stands in. */
    private void convolve(int y, float[] out) {
        int r = kernel.radius();
        int centre = Math.max(r, Math.min(height - 1 - r, y));
        Arrays.fill(out, 0);
        for (int dx = r; dx >= -r; dx--) {
            System.arraycopy(out, 1, out, 0, width - 1);
            Rows.add(out, (float) kernel.at(dx, 0), count[centre], width);
            for (int dy = 1; dy <= r; dy++) {
                float above = (float) kernel.at(dx, dy);
                float below = (float) kernel.at(dx, -dy);
                Rows.add(out, above, count[centre + dy], below, count[centre - dy], width);
            }
        }
        System.arraycopy(out, 0, out, r, width - 2 * r);
        Arrays.fill(out, 0, r, out[r]);
        Arrays.fill(out, width - r, width, out[width - r - 1]);
    }

    private static void observe(float[] count, float[] rates, float[] area, float[] out, int width) {
        for (int x = 0; x < width; x++) {
            out[x] = count[x] + 0.5f * rates[x] * area[x];
        }
    }

    private static void means(float[] rates, float[] area, float scale, float[] out, int width) {
        for (int x = 0; x < width; x++) {
            out[x] = scale * rates[x] * (1 + area[x]);
        }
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
}
