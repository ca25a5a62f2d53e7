package org.flatcorr.measure.mask;

import org.flatcorr.base.PerWorker;
import org.flatcorr.measure.tile.Cube;
import org.flatcorr.measure.tile.Masking;
import org.flatcorr.measure.tile.PassInput;
import org.flatcorr.measure.tile.Probe;
import org.flatcorr.measure.tile.Role;
import org.flatcorr.measure.tile.Tile;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.stats.Spread;

/**
 * Finds the pixels that are far noisier than their panel in one dark: telegraph pixels above all, and hot ones. In a flat
 * their noise hides in the shot noise, and would pass for it. A pixel is judged by the variance of its ramp about a
 * straight line.
 */
public final class NoisyPixelProbe implements Probe {
    /** The fewest frames from which a pixel's noise can be told. */
    public static final int MIN_FRAMES = 6;

    /** The cube root of a variance is nearly Gaussian (Wilson and Hilferty). It may be this many σ above the median. */
    private static final double SIGMAS = 5;

    /** A pixel with less than this variance, in counts², is never masked: there rounding is most of the noise. */
    private static final double QUIET = 1;

    private static final int SAMPLE = 255;

    private final Masking masking;
    private final FrameRange range;
    private final MaskRecord record;
    private final PerWorker<LineScatter> scatters;

    /** For the frames {@code range} of the pass's only dark. The pixels go to {@code record}. */
    public NoisyPixelProbe(PassInput input, FrameRange range, Masking masking, MaskRecord record) {
        this.masking = masking;
        this.range = range;
        this.record = record;
        int size = input.tiling().largestPanelSize();
        scatters = new PerWorker<>(() -> new LineScatter(input.darks().get(0).pattern(), range, size));
    }

    @Override
    public boolean takesPanels() {
        return true;
    }

    @Override
    public int[] frames(Role role, int exposure) {
        return role == Role.DARK ? range.frames() : new int[0];
    }

    @Override
    public int planesPerTile() {
        return 0;
    }

    @Override
    public Gauge newGauge() {
        return new Gauge() {
            private Tile tile;

            @Override
            public void start(int index, Tile newTile) {
                tile = newTile;
            }

            @Override
            public void take(Role role, int exposure, Cube cube, int worker) {
                find(tile, cube, scatters.of(worker));
            }

            @Override
            public void finish(int worker) {}
        };
    }

    private void find(Tile tile, Cube cube, LineScatter scatter) {
        short[] mask = new short[tile.size()];
        tile.mask(masking.active(), masking.bad(), mask);
        int[] sample = tile.sample(mask, SAMPLE);
        if (sample.length < SAMPLE / 4) {
            return;
        }
        float[] variances = scatter.variances(cube, tile.length(), sample);
        Spread roots = Spread.over(sample, i -> Math.cbrt(variances[i]));
        double limit = Math.max(QUIET, Math.pow(roots.median() + SIGMAS * roots.sigma(), 3));
        for (int i = 0; i < tile.length(); i++) {
            if (variances[i] > limit && mask[i] != 0) {
                record.noteNoisy(tile, i);
            }
        }
    }
}
