package org.flatcorr.measure.bias;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.flatcorr.measure.simd.PlaneParts;
import org.flatcorr.measure.simd.Shorts;
import org.flatcorr.measure.tile.Cube;
import org.flatcorr.measure.tile.Masking;
import org.flatcorr.measure.tile.Panel;
import org.flatcorr.measure.tile.PassInput;
import org.flatcorr.measure.tile.Probe;
import org.flatcorr.measure.tile.Role;
import org.flatcorr.measure.tile.Tile;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.ramp.Ramp;

/** Takes the mean steps of each dark in every tile, less the reference level, from a sample of the pixels. */
public final class DarkStepProbe implements Probe {
    /** With one pixel in this many, the sample is about as quiet as the tile's reference level. */
    private static final int SPARSE = 24;

    private static final int MIN_SAMPLE = 31;

    private final Masking masking;
    private final FrameRange range;
    private final PassInput input;
    private final boolean wholePanels;

    /** By the dark's place in the pass. */
    private final Map<Integer, DarkSteps> steps = new TreeMap<>();

    /**
     * Measures the frames of {@code range} in those darks of the pass that are {@code wanted}.
     *
     * @param wholePanels whether the other probes take panels, so that the cubes can be shared
     */
    public DarkStepProbe(PassInput input, Masking masking, FrameRange range, List<Ramp> wanted, boolean wholePanels) {
        this.input = input;
        this.masking = masking;
        this.range = range;
        this.wholePanels = wholePanels;
        int tiles = input.tiling().tiles().size();
        int pieces = wholePanels ? input.tiling().panels().size() : tiles;
        for (Ramp dark : wanted) {
            steps.put(
                    input.darks().indexOf(dark),
                    new DarkSteps(new float[tiles][range.count() - 1], new float[pieces][range.count() - 3]));
        }
    }

    /** For each dark, once the pass is over. */
    public List<DarkSteps> steps() {
        return List.copyOf(steps.values());
    }

    @Override
    public int[] frames(Role role, int exposure) {
        return role == Role.DARK && steps.containsKey(exposure) ? range.frames() : new int[0];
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
                measure(panel, cube, mask, steps.get(dark));
            }

            @Override
            public void finish(int worker) {}
        };
    }

    /** Each step is clipped by itself. A clip since the first frame would lose warm pixels one by one, and so bend. */
    private void measure(Panel panel, Cube cube, short[] mask, DarkSteps found) {
        double dn = 1 / input.digitizer().countsPerDn();
        PlaneParts parts = panel.parts();
        int[][] samples = new int[parts.count()][];
        int[] starts = new int[samples.length + 1];
        for (int t = 0; t < samples.length; t++) {
            samples[t] = parts.sample(t, mask, Math.max(MIN_SAMPLE, parts.cells(t) / SPARSE));
            starts[t + 1] = starts[t] + samples[t].length;
        }
        short[][] values = new short[range.count()][starts[samples.length]];
        for (int k = 0; k < values.length; k++) {
            for (int t = 0; t < samples.length; t++) {
                pick(cube.plane(range.first() + k), samples[t], values[k], starts[t]);
            }
        }
        for (int t = 0; t < samples.length; t++) {
            float[] means = found.means()[panel.members().get(t).index()];
            for (int j = 0; j < means.length; j++) {
                double change = MeanChange.of(values[j + 1], values[j], starts[t], starts[t + 1])
                        .mean();
                means[j] = (float) (dn * (change - cube.drift(t, range.first() + j, range.first() + j + 1)));
            }
        }
        float[] variances = found.variances()[panel.index()];
        short[] mixed = new short[values[0].length];
        for (int j = 0; j < variances.length; j++) {
            Shorts.subtract(values[j + 3], values[j + 2], mixed, mixed.length);
            Shorts.add(values[j], mixed, mixed, mixed.length);
            variances[j] =
                    (float) (dn * dn * MeanChange.of(values[j + 1], mixed).variance());
        }
    }

    private static void pick(short[] plane, int[] sample, short[] out, int start) {
        for (int i = 0; i < sample.length; i++) {
            out[start + i] = plane[sample[i]];
        }
    }
}
