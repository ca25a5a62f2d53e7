package org.flatcorr.simulate.charge;

import java.util.Arrays;
import org.flatcorr.base.Rows;
import org.flatcorr.base.Workers;
import org.flatcorr.simulate.random.Deviates;
import org.flatcorr.simulate.random.ShotNoise;

/**
 * The charge that the {@link Traps} take and give back during one exposure.
 *
 * <p>The captures and the releases of a frame time are Poisson numbers about those that {@link TrapFilling} expects.
 * Their noise does not act back on the filling, which would damp it. So empty traps take each electron with the chance
 * ρ after an exponential delay, except that the variance is too high by at most ρ²·Q.
 */
public final class TrappedCharge {
    /** A mean from which the draws need not be whole numbers. They then keep Poisson's moments, and are much faster. */
    private static final float CONTINUOUS = 2;

    private record TrapScratch(float[] captured, float[] released, float[] drawn, ShotNoise noise) {}

    private final TrapFilling filling;
    private final float[][] densities;
    private final double resetLevel;
    private final Deviates random;
    private final Workers workers;
    private final TrapScratch[] scratch;

    /** T less its value at the reset. */
    private final float[][] taken;

    /**
     * The traps at the start of an exposure.
     *
     * @param held the trapped charge over the density, as {@link TrapHistory} gives it
     */
    public TrappedCharge(
            Traps traps, PixelResponse pixels, float[][] held, double resetLevel, Deviates random, Workers workers) {
        filling = new TrapFilling(traps, held, pixels.fullWells());
        densities = pixels.trapDensities(traps);
        this.resetLevel = resetLevel;
        this.random = random;
        this.workers = workers;
        scratch = new TrapScratch[workers.count()];
        taken = new float[held.length][held[0].length];
    }

    /** Follows a reset of the pixels. */
    public void reset() {
        for (int y = 0; y < taken.length; y++) {
            filling.reset(y);
            Arrays.fill(taken[y], 0);
        }
    }

    /**
     * Goes through the frame time that ends at {@code tick}.
     *
     * @param charge the charge collected by then, from which all that was trapped since the reset is taken away
     */
    public void advance(float[][] charge, int tick) {
        Deviates captures = random.branch(Deviates.Purpose.CAPTURE).branch(tick);
        Deviates releases = random.branch(Deviates.Purpose.RELEASE).branch(tick);
        int width = taken[0].length;
        Rows.inStrips(workers, taken.length, (from, to, worker) -> {
            if (scratch[worker] == null) {
                scratch[worker] = new TrapScratch(
                        new float[width], new float[width], new float[width], new ShotNoise(width, CONTINUOUS));
            }
            TrapScratch own = scratch[worker];
            for (int y = from; y < to; y++) {
                filling.advance(y, charge[y], resetLevel, own.captured, own.released);
                exchange(y, 1, own.captured, captures, own);
                exchange(y, -1, own.released, releases, own);
                Rows.add(charge[y], -1, taken[y], width);
            }
        });
    }

    /** Draws the electrons that move into the traps of a row, or out of them for a negative {@code sign}. */
    private void exchange(int y, int sign, float[] expected, Deviates draws, TrapScratch own) {
        int width = expected.length;
        Rows.multiply(expected, expected, densities[y], width);
        double sum = 0;
        for (float mean : expected) {
            sum += mean;
        }
        if (sum > 0) {
            own.noise.draw(draws.branch(y), expected, sum / width, own.drawn);
            Rows.add(taken[y], sign, own.drawn, width);
        }
    }
}
