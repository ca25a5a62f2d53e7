package org.flatcorr.simulate.charge;

import java.util.Arrays;
import java.util.Optional;
import org.flatcorr.base.Rows;
import org.flatcorr.base.Workers;
import org.flatcorr.ramp.Region;
import org.flatcorr.simulate.random.Deviates;
import org.flatcorr.simulate.random.ShotNoise;
import org.flatcorr.simulate.settings.ResetGrid;

/**
 * The charge in every pixel during one exposure, collected in steps of equal length.
 *
 * <p>With λ the mean charge of a step, the count N of electrons drawn so far grows by a Poisson number of mean
 * λ·(1 + b⋆N) (Hirata &amp; Choi 2020, eqs. 31 to 33), where
 * b = (exp(λa) − 1)/λ is the area kernel compounded over the step. The charge is
 * Q = N + ½·λ·b⋆N: each electron has moved the pixel boundaries during half of the step in which it arrived (the
 * trapezoid rule). One convolution serves both, and means and covariances are right to (λa)²/12.
 */
public final class ChargeField {
    private record StepScratch(float[] rates, float[] area, float[] means, float[] drawn, ShotNoise noise) {}

    private final int width;
    private final int height;
    private final PixelRates rates;
    private final double typical;
    private final AreaChange areas;
    private final boolean hasBfe;
    private final float quantum;
    private final Deviates random;
    private final Workers workers;
    private final StepScratch[] scratch;
    private final float[][] charge;
    private final Optional<ElectronPairs> pairs;
    private final Optional<MovingEdges> scene;

    /** With pairs, by how much the last step's draws missed their means. */
    private final float[][] noise;

    private float[][] count;
    private float[][] next;
    private long steps;

    /** An empty field. */
    public ChargeField(ChargeSources sources, Deviates random, Workers workers) {
        rates = sources.rates();
        width = rates.width();
        height = rates.height();
        typical = sources.typical();
        this.random = random.branch(Deviates.Purpose.CHARGE);
        this.workers = workers;
        areas = sources.areas();
        hasBfe = !areas.isZero();
        // With Σa the rate changes within a step. The trapezoid rule gives the mean that change, and this the variance.
        quantum = (float) StrictMath.exp(areas.sumA() * typical / 2);
        count = new float[height][width];
        next = new float[height][width];
        charge = new float[height][width];
        pairs = sources.pairs();
        scene = sources.scene();
        noise = new float[pairs.isPresent() ? height : 0][width];
        scratch = new StepScratch[workers.count()];
    }

    /** The charge as it was last observed, row by row. Changing it does not change what the field holds. */
    public float[][] charge() {
        return charge;
    }

    public void reset(double level) {
        float start = (float) (level / (1 + typical * areas.compoundedSum() / 2));
        Arrays.stream(count).forEach(row -> Arrays.fill(row, start));
    }

    /** Adds {@code electrons} to the pixels of a grid. The {@code field} says where this one lies in the array. */
    public void deposit(ResetGrid grid, Region field, double electrons) {
        for (int y = Math.floorMod(grid.y0() - field.y(), grid.periodY()); y < height; y += grid.periodY()) {
            for (int x = Math.floorMod(grid.x0() - field.x(), grid.periodX()); x < width; x += grid.periodX()) {
                deposit(x, y, electrons);
            }
        }
    }

    void deposit(int x, int y, double electrons) {
        count[y][x] += (float) electrons;
    }

    /** Puts the present charge in {@link #charge}, without using up a step's random numbers. */
    public void observe() {
        sweep(true, false);
    }

    /** If {@code observe}, puts the present charge in {@link #charge}; then, if {@code collect}, goes one step on. */
    public void step(boolean observe, boolean collect) {
        sweep(observe, collect);
        steps++;
    }

    private void sweep(boolean observe, boolean collect) {
        Deviates draws = random.branch(steps);
        double typicalNow = rates.typical(steps);
        areas.prepare(count, workers);
        scene.ifPresent(edges -> edges.prepare(count, workers));
        Rows.inStrips(workers, height, (from, to, worker) -> {
            if (scratch[worker] == null) {
                scratch[worker] = new StepScratch(
                        new float[width], new float[width], new float[width], new float[width], new ShotNoise(width));
            }
            StepScratch own = scratch[worker];
            for (int y = from; y < to; y++) {
                float[] rate = rates.row(y, steps, own.rates);
                if (hasBfe) {
                    areas.row(count, y, own.area);
                }
                if (observe) {
                    observe(count[y], rate, own.area, charge[y], width);
                    if (scene.isPresent()) {
                        scene.get().addMoved(count[y], y, 0.5f, charge[y]);
                    }
                }
                if (collect) {
                    means(rate, own.area, 1 / quantum, own.means, width);
                    if (scene.isPresent()) {
                        scene.get().addLight(count[y], y, own.means);
                    }
                    own.noise.draw(draws.branch(y), own.means, typicalNow, own.drawn);
                    Rows.combine(next[y], 1, count[y], quantum, own.drawn, width);
                    if (pairs.isPresent()) {
                        Rows.combine(noise[y], quantum, own.drawn, -quantum, own.means, width);
                    }
                }
            }
        });
        if (collect && pairs.isPresent()) {
            Rows.inStrips(workers, height, (from, to, worker) -> {
                for (int y = from; y < to; y++) {
                    pairs.get().add(noise, y, rates.row(y, steps, new float[width]), next[y]);
                }
            });
        }
        if (collect) {
            float[][] spare = count;
            count = next;
            next = spare;
        }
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
}
