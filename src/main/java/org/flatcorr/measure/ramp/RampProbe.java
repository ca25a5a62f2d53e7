package org.flatcorr.measure.ramp;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.flatcorr.base.PerWorker;
import org.flatcorr.measure.mask.MaskRecord;
import org.flatcorr.measure.simd.Shorts;
import org.flatcorr.measure.tile.Cube;
import org.flatcorr.measure.tile.Masking;
import org.flatcorr.measure.tile.Panel;
import org.flatcorr.measure.tile.PassInput;
import org.flatcorr.measure.tile.Probe;
import org.flatcorr.measure.tile.Role;
import org.flatcorr.measure.tile.Tile;
import org.flatcorr.result.MaskCause;

/**
 * Measures what a {@link RampPlan} asks for in every tile: first in the flats, then in the darks. It takes whole
 * {@link Panel}s, so that small tiles do not lose the pairs of pixels across their edges.
 */
public final class RampProbe implements Probe {
    private final RampPlan plan;
    private final PassInput input;
    private final Masking masking;
    private final Set<Integer> dropped;
    private final MaskRecord record;
    private final int planeSize;
    private final int longest;
    private final PerWorker<ContrastWorkspace> workspaces;
    private final RampMeasurement.OfTile[] found;

    /**
     * The flats of {@code input} must be the plan's, in its order.
     *
     * @param dropped the super-pixels that the user left out, whose pixels no neighbour may pair with
     * @param record is told what the flats' masks lose
     */
    public RampProbe(RampPlan plan, PassInput input, Masking masking, List<Integer> dropped, MaskRecord record) {
        this.record = record;
        this.dropped = Set.copyOf(dropped);
        this.plan = plan;
        this.input = input;
        this.masking = masking;
        planeSize = input.tiling().largestPanelSize();
        longest = plan.levels().stream()
                .mapToInt(level -> level.range().count())
                .max()
                .orElseThrow();
        workspaces = new PerWorker<>(() -> new ContrastWorkspace(longest, planeSize));
        found = new RampMeasurement.OfTile[input.tiling().tiles().size()];
    }

    /** What was found, once the pass is over. */
    public RampMeasurement measurement() {
        return new RampMeasurement(plan, List.of(found));
    }

    @Override
    public int[] frames(Role role, int exposure) {
        return role == Role.FLAT
                ? level(exposure).range().frames()
                : plan.darks().stream()
                        .flatMap(part -> part.stretches().stream())
                        .flatMapToInt(range -> IntStream.of(range.frames()))
                        .toArray();
    }

    @Override
    public boolean takesPanels() {
        return true;
    }

    /** The chain's sum takes three 16-bit planes for each frame, and the chain has three masks and their log. */
    @Override
    public int planesPerTile() {
        return 3 * longest + 5;
    }

    @Override
    public Gauge newGauge() {
        return new ChainGauge();
    }

    private LevelFlats level(int flat) {
        return plan.levels().get(plan.levelOf(flat));
    }

    /** Takes the super-pixels that the user left out from a panel's mask. */
    private void drop(Panel panel, short[] mask) {
        // A tile that is a panel by itself has no neighbour to harm.
        for (int tile = 0; panel.members().size() > 1 && tile < panel.members().size(); tile++) {
            if (dropped.contains(panel.members().get(tile).tile().superPixel())) {
                panel.parts().clear(tile, mask);
            }
        }
    }

    /** Holds one panel while its exposures stream past. Each comparison in turn, and then the darks, use one chain. */
    private final class ChainGauge implements Gauge {
        private final ContrastChain chain =
                new ContrastChain(longest, planeSize, input.tiling().mostTilesInPanel(), record);
        private Panel panel;

        /** By comparison, and then by tile. */
        private List<List<ContrastTotals>> ofComparisons;

        private Optional<List<ContrastTotals>> ofDarks;

        /** By tile, and then by flat. */
        private float[][][] steps;

        @Override
        public void start(int index, Tile area) {
            panel = input.tiling().panels().get(index);
            ofComparisons = plan.comparisons().stream()
                    .map(comparison -> newTotals(comparison.design()))
                    .toList();
            ofDarks = plan.darks().map(part -> newTotals(part.design()));
            steps = new float[panel.members().size()][plan.flats().size()][0];
        }

        private List<ContrastTotals> newTotals(RampDesign design) {
            return panel.members().stream()
                    .map(member -> new ContrastTotals(design))
                    .toList();
        }

        @Override
        public void take(Role role, int exposure, Cube cube, int worker) {
            if (role == Role.FLAT) {
                takeFlat(exposure, cube, workspaces.of(worker));
            } else {
                takeDark(exposure, cube, workspaces.of(worker));
            }
        }

        private void takeFlat(int flat, Cube cube, ContrastWorkspace work) {
            if (flat == 0) {
                panel.area().mask(masking.inner(), masking.bad(), chain.allowed);
                chain.log.start(chain.allowed);
                drop(panel, chain.allowed);
                chain.log.lost(panel.area(), chain.allowed, MaskCause.GIVEN);
            }
            LevelFlats level = level(flat);
            boolean alone = level.flats().size() == 1;
            if (alone) {
                double[][] ramps =
                        LoneFlatMeter.meanSteps(panel, cube.slice(level.range()), chain.allowed, masking, work);
                for (int tile = 0; tile < ramps.length; tile++) {
                    keep(tile, flat, ramps[tile]);
                }
            }
            for (int c = 0; c < ofComparisons.size(); c++) {
                Comparison comparison = plan.comparisons().get(c);
                int place = flat - comparison.members().get(0).flat();
                if (place < 0 || place >= comparison.members().size()) {
                    continue;
                }
                if (place == 0) {
                    chain.restart();
                }
                List<List<double[]>> ramps = new ContrastMeter(
                                panel, chain, comparison.design(), masking, ofComparisons.get(c), work)
                        .add(
                                Role.FLAT,
                                cube.pick(comparison.members().get(place).frames()),
                                place + 1 < comparison.members().size());
                for (int tile = 0; !alone && tile < ramps.size(); tile++) {
                    for (int back = 0; back < ramps.get(tile).size(); back++) {
                        keep(tile, flat - back, ramps.get(tile).get(back));
                    }
                }
            }
        }

        private void takeDark(int dark, Cube cube, ContrastWorkspace work) {
            RampPlan.Darks part = plan.darks().orElseThrow();
            List<ContrastTotals> totals = ofDarks.orElseThrow();
            if (dark == 0) {
                chain.restart();
                Shorts.and(
                        chain.responsive,
                        chain.clean,
                        chain.responsive,
                        panel.area().size());
                for (int tile = 0; tile < totals.size(); tile++) {
                    totals.get(tile).clipAs(ofComparisons.get(0).get(tile));
                }
                for (List<ContrastTotals> flats : ofComparisons) {
                    for (int tile = 0; tile < totals.size(); tile++) {
                        flats.get(tile).rejection().ifPresent(totals.get(tile)::reject);
                    }
                }
            }
            for (int k = 0; k < part.stretches().size(); k++) {
                boolean more = dark + 1 < input.darks().size()
                        || k + 1 < part.stretches().size();
                new ContrastMeter(panel, chain, part.design(), masking, totals, work)
                        .add(Role.DARK, cube.slice(part.stretches().get(k)), more);
            }
        }

        @Override
        public void finish(int worker) {
            for (int tile = 0; tile < steps.length; tile++) {
                found[panel.members().get(tile).index()] = findings(tile);
            }
        }

        private RampMeasurement.OfTile findings(int tile) {
            Function<List<ContrastTotals>, RampStatistics> finished =
                    totals -> totals.get(tile).finish(input.digitizer().countsPerDn());
            return new RampMeasurement.OfTile(
                    ofComparisons.stream().map(finished).toList(), ofDarks.map(finished), steps[tile]);
        }

        /** Keeps a flat's mean steps, in DN. Floats are precise enough, and a fine grid has millions of them. */
        private void keep(int tile, int flat, double[] counts) {
            steps[tile][flat] = new float[counts.length];
            for (int j = 0; j < counts.length; j++) {
                steps[tile][flat][j] = (float) (counts[j] / input.digitizer().countsPerDn());
            }
        }
    }
}
