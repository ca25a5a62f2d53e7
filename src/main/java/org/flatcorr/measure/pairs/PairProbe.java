package org.flatcorr.measure.pairs;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.flatcorr.base.PerWorker;
import org.flatcorr.measure.ramp.LevelFlats;
import org.flatcorr.measure.ramp.RampPlan;
import org.flatcorr.measure.tile.Cube;
import org.flatcorr.measure.tile.Masking;
import org.flatcorr.measure.tile.PassInput;
import org.flatcorr.measure.tile.Probe;
import org.flatcorr.measure.tile.Role;
import org.flatcorr.measure.tile.Tile;

/** Measures every {@link FlatPair} of a plan in every tile. It needs four frames of each flat. */
public final class PairProbe implements Probe {
    /** The moments by tile, and then in the order of {@code pairs}. */
    public record PairMeasurement(List<FlatPair> pairs, PairMoments[][] moments) {}

    /** The flats that a tile holds at once. */
    private static final int KEPT = FlatPair.PARTNERS + 1;

    private final RampPlan plan;
    private final Masking masking;
    private final double countsPerDn;
    private final int planeSize;
    private final PerWorker<PairCorrelator> correlators;
    private final PairMeasurement found;

    /** The flats of {@code input} must be the plan's, in its order. */
    public PairProbe(RampPlan plan, PassInput input, Masking masking) {
        this.plan = plan;
        this.masking = masking;
        countsPerDn = input.digitizer().countsPerDn();
        planeSize = input.tiling().largestSize();
        correlators = new PerWorker<>(() -> new PairCorrelator(planeSize, masking.jumpSigma()));
        List<FlatPair> pairs = FlatPair.of(plan.levels());
        found = new PairMeasurement(
                pairs, new PairMoments[input.tiling().tiles().size()][pairs.size()]);
    }

    /** What was found, once the pass is over. */
    public PairMeasurement measurement() {
        return found;
    }

    @Override
    public int[] frames(Role role, int exposure) {
        return role == Role.FLAT && level(exposure).flats().size() > 1
                ? FlatHalves.frames(level(exposure).range())
                : new int[0];
    }

    @Override
    public int planesPerTile() {
        return kept() * FlatHalves.PLANES + 1;
    }

    @Override
    public Gauge newGauge() {
        return new HalvesGauge();
    }

    private int kept() {
        return Math.min(KEPT, plan.flats().size());
    }

    private LevelFlats level(int flat) {
        return plan.levels().get(plan.levelOf(flat));
    }

    /** Holds the latest flats of one tile. Those of a level follow each other in the pass. */
    private final class HalvesGauge implements Gauge {
        private final List<FlatHalves> latest =
                Stream.generate(() -> new FlatHalves(planeSize)).limit(kept()).toList();
        private final short[] allowed = new short[planeSize];
        private final double[] scales = new double[2];
        private int index;
        private Tile tile;

        @Override
        public void start(int newIndex, Tile newTile) {
            index = newIndex;
            tile = newTile;
            tile.mask(masking.inner(), masking.bad(), allowed);
        }

        @Override
        public void take(Role role, int flat, Cube cube, int worker) {
            if (flat == Collections.min(level(flat).flats())) {
                Arrays.fill(scales, Double.NaN);
            }
            halves(flat)
                    .set(
                            tile,
                            cube,
                            frames(role, flat),
                            allowed,
                            masking.spread(),
                            scales,
                            correlators.of(worker).flags);
            for (int k = 0; k < found.pairs.size(); k++) {
                FlatPair pair = found.pairs.get(k);
                if (pair.later() == flat) {
                    found.moments[index][k] =
                            correlators.of(worker).of(tile, halves(flat), halves(pair.earlier()), scales, countsPerDn);
                }
            }
        }

        @Override
        public void finish(int worker) {}

        private FlatHalves halves(int flat) {
            return latest.get(flat % latest.size());
        }
    }
}
