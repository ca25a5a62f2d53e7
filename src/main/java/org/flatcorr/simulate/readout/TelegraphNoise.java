package org.flatcorr.simulate.readout;

import java.util.List;
import org.flatcorr.simulate.random.Deviates;
import org.flatcorr.simulate.readout.TelegraphPixels.Jumper;

/**
 * The switching of the {@link TelegraphPixels} during one exposure. Each lies half its jump above or below its true
 * level. Threads may work on different rows.
 */
final class TelegraphNoise {
    private final TelegraphPixels pixels;
    private final double gain;
    private final Deviates random;
    private final boolean[][] isHigh;

    /** The tick that each row has reached. */
    private final int[] ticks;

    TelegraphNoise(TelegraphPixels pixels, double gain, Deviates random) {
        this.pixels = pixels;
        this.gain = gain;
        this.random = random.branch(Deviates.Purpose.TELEGRAPH);
        isHigh = pixels.rows().stream().map(row -> new boolean[row.size()]).toArray(boolean[][]::new);
        ticks = new int[isHigh.length];
    }

    /** Adds the noise in DN to row {@code y}, as it is read at {@code tick}. The ticks start at 1 and never fall. */
    void add(int y, int tick, float[] row) {
        List<Jumper> jumpers = pixels.rows().get(y);
        while (!jumpers.isEmpty() && ticks[y] < tick) {
            ticks[y]++;
            // An even chance at the first tick gives each pixel a random start.
            double chance = ticks[y] == 1 ? 0.5 : pixels.rate();
            Deviates draws = random.branch(ticks[y]).branch(y);
            for (int i = 0; i < jumpers.size(); i++) {
                isHigh[y][i] ^= draws.uniform(i) < chance;
            }
        }
        for (int i = 0; i < jumpers.size(); i++) {
            Jumper jumper = jumpers.get(i);
            row[jumper.x()] += (float) ((isHigh[y][i] ? 0.5 : -0.5) * jumper.jump() / gain);
        }
    }
}
