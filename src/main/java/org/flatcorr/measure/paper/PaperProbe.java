package org.flatcorr.measure.paper;

import java.util.ArrayList;
import java.util.List;
import org.flatcorr.base.PerWorker;
import org.flatcorr.base.Progress;
import org.flatcorr.measure.mask.MaskRecord;
import org.flatcorr.measure.tile.Cube;
import org.flatcorr.measure.tile.Masking;
import org.flatcorr.measure.tile.PassInput;
import org.flatcorr.measure.tile.Probe;
import org.flatcorr.measure.tile.Role;
import org.flatcorr.measure.tile.Tile;

/**
 * Measures the statistics of a {@link PaperPlan} in every tile of a pass. They come from pairs of exposures (Hirata
 * &amp; Choi 2020, eq. 13), so it gathers a tile's flats, or its darks, and then hands them to a {@link PairMeter}.
 */
public final class PaperProbe implements Probe {
    private final PaperPlan plan;
    private final PassInput input;
    private final int planeSize;
    private final PerWorker<PairMeter> meters;
    private final PaperStatistics[] statistics;

    /** {@code record} is told what the flats' mask loses. */
    public PaperProbe(PaperPlan plan, PassInput input, Masking masking, MaskRecord record, Progress progress) {
        this.plan = plan;
        this.input = input;
        planeSize = input.tiling().largestSize();
        meters = new PerWorker<>(() -> new PairMeter(
                plan, masking, record.newLog(planeSize), input.digitizer().countsPerDn(), planeSize, progress));
        statistics = new PaperStatistics[input.tiling().tiles().size()];
    }

    /** The statistics of each tile, once the pass is over. */
    public List<PaperStatistics> statistics() {
        return List.of(statistics);
    }

    @Override
    public int[] frames(Role role, int exposure) {
        return role == Role.FLAT ? plan.flatFrames() : plan.darkFramesUsed();
    }

    @Override
    public boolean keepsCubes() {
        return true;
    }

    /** The flats' mask, which the darks take over. */
    @Override
    public int planesPerTile() {
        return 1;
    }

    @Override
    public Gauge newGauge() {
        return new PairGauge();
    }

    private final class PairGauge implements Gauge {
        private final short[] mask = new short[planeSize];
        private final List<Cube> cubes = new ArrayList<>();
        private int index;
        private Tile tile;
        private PaperStatistics found;

        @Override
        public void start(int newIndex, Tile newTile) {
            index = newIndex;
            tile = newTile;
        }

        @Override
        public void take(Role role, int exposure, Cube cube, int worker) {
            cubes.add(cube);
            if (cubes.size() < input.ramps(role).size()) {
                return;
            }
            if (role == Role.FLAT) {
                found = meters.of(worker).measureFlats(tile, cubes, mask);
            } else if (found.rejection().isEmpty()) {
                found = meters.of(worker).lessDarks(found, tile, cubes, mask);
            }
            cubes.clear();
        }

        @Override
        public void finish(int worker) {
            statistics[index] = found;
        }
    }
}
