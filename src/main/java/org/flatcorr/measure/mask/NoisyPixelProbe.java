package org.flatcorr.measure.mask;

import java.util.List;
import org.flatcorr.base.PerWorker;
import org.flatcorr.measure.simd.PlaneParts;
import org.flatcorr.measure.tile.Cube;
import org.flatcorr.measure.tile.Masking;
import org.flatcorr.measure.tile.Panel;
import org.flatcorr.measure.tile.PassInput;
import org.flatcorr.measure.tile.Probe;
import org.flatcorr.measure.tile.Role;
import org.flatcorr.measure.tile.Tile;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.stats.Spread;

/**
 * Finds the pixels that are far noisier than their tile in one dark: telegraph pixels above all, and hot ones. In a flat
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

    private final List<Panel> panels;
    private final Masking masking;
    private final FrameRange range;
    private final MaskRecord record;
    private final PerWorker<LineScatter> scatters;

    /** For the frames {@code range} of the pass's only dark. The pixels go to {@code record}. */
    public NoisyPixelProbe(PassInput input, FrameRange range, Masking masking, MaskRecord record) {
        panels = input.tiling().panels();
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
            private Panel panel;

            @Override
            public void start(int index, Tile area) {
                panel = panels.get(index);
            }

            @Override
            public void take(Role role, int exposure, Cube cube, int worker) {
                find(panel, cube, scatters.of(worker));
            }

            @Override
            public void finish(int worker) {}
        };
    }

    private void find(Panel panel, Cube cube, LineScatter scatter) {
        Tile area = panel.area();
        short[] mask = new short[area.size()];
        area.mask(masking.active(), masking.bad(), mask);
        int[] sample = area.sample(mask, SAMPLE);
        if (sample.length >= SAMPLE / 4) {
            float[] variances = scatter.variances(cube, area.length(), sample);
            for (int tile = 0; tile < panel.parts().count(); tile++) {
                judge(panel, tile, variances, mask);
            }
        }
    }

    /** Each tile has its own limit, since output channels differ in their noise. */
    private void judge(Panel panel, int tile, float[] variances, short[] mask) {
        PlaneParts parts = panel.parts();
        int[] sample = parts.sample(tile, mask, SAMPLE);
        if (sample.length < SAMPLE / 4) {
            return;
        }
        Spread roots = Spread.over(sample, i -> Math.cbrt(variances[i]));
        double limit = Math.max(QUIET, Math.pow(roots.median() + SIGMAS * roots.sigma(), 3));
        for (int line = parts.firstLine(tile); line < parts.endLine(tile); line++) {
            int start = line * parts.layout().stride();
            for (int i = start + parts.firstCell(tile), end = start + parts.endCell(tile); i < end; i++) {
                if (variances[i] > limit && mask[i] != 0) {
                    record.noteNoisy(panel.area(), i);
                }
            }
        }
    }
}
