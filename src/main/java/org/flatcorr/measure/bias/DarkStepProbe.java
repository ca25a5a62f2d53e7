package org.flatcorr.measure.bias;

import java.util.List;
import org.flatcorr.measure.simd.PlaneParts;
import org.flatcorr.measure.tile.Cube;
import org.flatcorr.measure.tile.Masking;
import org.flatcorr.measure.tile.Panel;
import org.flatcorr.measure.tile.PassInput;
import org.flatcorr.measure.tile.Probe;
import org.flatcorr.measure.tile.Role;
import org.flatcorr.measure.tile.Tile;
import org.flatcorr.model.time.FrameRange;

/** Takes the mean steps of each dark in every tile, less the reference level, from a sample of the pixels. */
public final class DarkStepProbe implements Probe {
    /** With one pixel in this many, the sample is about as quiet as the tile's reference level. */
    private static final int SPARSE = 24;

    private static final int MIN_SAMPLE = 31;

    private final Masking masking;
    private final FrameRange range;
    private final PassInput input;
    private final int skipped;
    private final boolean wholePanels;

    /** By dark, by tile, and then by step, in DN; NaN where no pixel is usable. */
    private final float[][][] steps;

    /**
     * Measures the frames of {@code range}.
     *
     * @param skipped how many of the first darks are not wanted
     * @param wholePanels whether the other probes take panels, so that the cubes can be shared
     */
    public DarkStepProbe(PassInput input, Masking masking, FrameRange range, int skipped, boolean wholePanels) {
        this.input = input;
        this.masking = masking;
        this.range = range;
        this.skipped = skipped;
        this.wholePanels = wholePanels;
        steps = new float[input.darks().size() - skipped][input.tiling().tiles().size()][range.count() - 1];
    }

    /** For each dark, its steps by tile, once the pass is over. */
    public List<float[][]> steps() {
        return List.of(steps);
    }

    @Override
    public int[] frames(Role role, int exposure) {
        return role == Role.DARK && exposure >= skipped ? range.frames() : new int[0];
    }

    @Override
    public boolean takesPanels() {
        return wholePanels;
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
            public void start(int index, Tile tile) {
                panel = wholePanels ? input.tiling().panels().get(index) : Panel.of(index, tile);
            }

            @Override
            public void take(Role role, int dark, Cube cube, int worker) {
                short[] mask = new short[panel.area().size()];
                panel.area().mask(masking.inner(), masking.bad(), mask);
                for (int t = 0; t < panel.members().size(); t++) {
                    PlaneParts parts = panel.parts();
                    int[] sample = parts.sample(t, mask, Math.max(MIN_SAMPLE, parts.cells(t) / SPARSE));
                    measure(
                            cube,
                            t,
                            sample,
                            steps[dark - skipped][panel.members().get(t).index()]);
                }
            }

            @Override
            public void finish(int worker) {}
        };
    }

    /** Each step is clipped by itself. A clip since the first frame would lose warm pixels one by one, and so bend. */
    private void measure(Cube cube, int tile, int[] sample, float[] out) {
        short[][] values = new short[2][sample.length];
        for (int frame = range.first(); frame <= range.last(); frame++) {
            for (int i = 0; i < sample.length; i++) {
                values[frame % 2][i] = cube.plane(frame)[sample[i]];
            }
            if (frame > range.first()) {
                double step =
                        MeanChange.of(values[frame % 2], values[1 - frame % 2]) - cube.drift(tile, frame - 1, frame);
                out[frame - range.first() - 1] =
                        (float) (step / input.digitizer().countsPerDn());
            }
        }
    }
}
