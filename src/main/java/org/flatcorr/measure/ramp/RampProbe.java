package org.flatcorr.measure.ramp;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flatcorr.base.PerWorker;
import org.flatcorr.measure.tile.Cube;
import org.flatcorr.measure.tile.Masking;
import org.flatcorr.measure.tile.PassInput;
import org.flatcorr.measure.tile.Probe;
import org.flatcorr.measure.tile.Role;
import org.flatcorr.measure.tile.Tile;
import org.flatcorr.ramp.Region;

/** Measures what a {@link RampPlan} asks for in every tile: first in the flats, then in the darks. */
public final class RampProbe implements Probe {
    private final RampPlan plan;
    private final PassInput input;
    private final Masking masking;
    private final int planeSize;
    private final int longest;
    private final PerWorker<ContrastWorkspace> workspaces;
    private final RampMeasurement.OfTile[] found;

    /** The flats of {@code input} must be the plan's, in its order. */
    public RampProbe(RampPlan plan, PassInput input, Masking masking) {
        this.plan = plan;
        this.input = input;
        this.masking = masking;
        planeSize = input.tiling().largestSize();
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

    /** The chain's sum takes two 16-bit planes for each frame, and the chain has three masks. */
    @Override
    public int planesPerTile() {
        return 2 * longest + 3;
    }

    @Override
    public Gauge newGauge() {
        return new ChainGauge();
    }

    private LevelFlats level(int flat) {
        return plan.levels().get(plan.levelOf(flat));
    }

    /** Holds one tile while its exposures stream past. Each comparison in turn, and then the darks, use one chain. */
    private final class ChainGauge implements Gauge {
        private final ContrastChain chain = new ContrastChain(longest, planeSize);
        private int index;
        private Tile tile;
        private List<ContrastTotals> ofComparisons;
        private Optional<ContrastTotals> ofDarks;
        private float[][] steps;

        @Override
        public void start(int newIndex, Tile newTile) {
            index = newIndex;
            tile = newTile;
            ofComparisons = plan.comparisons().stream()
                    .map(comparison -> new ContrastTotals(comparison.design()))
                    .toList();
            ofDarks = plan.darks().map(part -> new ContrastTotals(part.design()));
            steps = new float[plan.flats().size()][0];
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
                // The outermost lit pixels are left out, since IPC couples them to reference pixels.
                Region active = masking.active();
                tile.mask(
                        new Region(active.x() + 1, active.y() + 1, active.width() - 2, active.height() - 2),
                        masking.bad(),
                        chain.allowed);
            }
            LevelFlats level = level(flat);
            boolean alone = level.flats().size() == 1;
            if (alone) {
                keep(flat, LoneFlatMeter.meanSteps(tile, cube.slice(level.range()), chain.allowed, masking, work));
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
                List<double[]> ramps = new ContrastMeter(tile, chain, comparison.design(), masking, work)
                        .add(
                                Role.FLAT,
                                pick(cube, comparison.members().get(place).frames()),
                                place + 1 < comparison.members().size(),
                                ofComparisons.get(c));
                for (int back = 0; !alone && back < ramps.size(); back++) {
                    keep(flat - back, ramps.get(back));
                }
            }
        }

        private void takeDark(int dark, Cube cube, ContrastWorkspace work) {
            RampPlan.Darks part = plan.darks().orElseThrow();
            ContrastTotals totals = ofDarks.orElseThrow();
            if (dark == 0) {
                chain.restart();
                ofComparisons.forEach(flats -> flats.rejection().ifPresent(totals::reject));
            }
            for (int k = 0; k < part.stretches().size(); k++) {
                boolean more = dark + 1 < input.darks().size()
                        || k + 1 < part.stretches().size();
                new ContrastMeter(tile, chain, part.design(), masking, work)
                        .add(Role.DARK, cube.slice(part.stretches().get(k)), more, totals);
            }
        }

        @Override
        public void finish(int worker) {
            double countsPerDn = input.digitizer().countsPerDn();
            found[index] = new RampMeasurement.OfTile(
                    ofComparisons.stream()
                            .map(totals -> totals.finish(countsPerDn))
                            .toList(),
                    ofDarks.map(totals -> totals.finish(countsPerDn)),
                    steps);
        }

        /** Keeps a flat's mean steps, in DN. Floats are precise enough, and a fine grid has millions of them. */
        private void keep(int flat, double[] counts) {
            steps[flat] = new float[counts.length];
            for (int j = 0; j < counts.length; j++) {
                steps[flat][j] = (float) (counts[j] / input.digitizer().countsPerDn());
            }
        }
    }

    /** Some frames as a cube of their own, numbered from 1 again. */
    private static Cube pick(Cube cube, int[] frames) {
        Cube picked = new Cube(new short[frames.length + 1][], new double[frames.length + 1]);
        for (int k = 0; k < frames.length; k++) {
            picked.planes()[k + 1] = cube.plane(frames[k]);
            picked.references()[k + 1] = cube.references()[frames[k]];
        }
        return picked;
    }
}
