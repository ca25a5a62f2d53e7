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

/** Measures the statistics of a {@link RampPlan} in every tile: first those of the flats, then those of the darks. */
public final class RampProbe implements Probe {
    private final RampPlan plan;
    private final PassInput input;
    private final Masking masking;
    private final int planeSize;
    private final PerWorker<ContrastWorkspace> workspaces;
    private final RampStatistics[] flats;
    private final RampStatistics[] darks;

    public RampProbe(RampPlan plan, PassInput input, Masking masking) {
        this.plan = plan;
        this.input = input;
        this.masking = masking;
        planeSize = input.tiling().largestSize();
        workspaces = new PerWorker<>(() -> new ContrastWorkspace(plan.range().count(), planeSize));
        flats = new RampStatistics[input.tiling().tiles().size()];
        darks = new RampStatistics[plan.darks().isPresent() ? flats.length : 0];
    }

    /** What was found, once the pass is over. */
    public RampMeasurement measurement() {
        return new RampMeasurement(plan, List.of(flats), List.of(darks));
    }

    @Override
    public int[] frames(Role role, int exposure) {
        return role == Role.FLAT
                ? plan.range().frames()
                : plan.darks().stream()
                        .flatMap(part -> part.stretches().stream())
                        .flatMapToInt(range -> IntStream.of(range.frames()))
                        .toArray();
    }

    /** The chain's sum has 32 bits, and there are three masks. */
    @Override
    public int planesPerTile() {
        return 2 * plan.range().count() + 3;
    }

    @Override
    public Gauge newGauge() {
        return new ChainGauge();
    }

    private final class ChainGauge implements Gauge {
        private final ContrastChain chain = new ContrastChain(plan.range().count(), planeSize);
        private int index;
        private Tile tile;
        private ContrastTotals ofFlats;
        private Optional<ContrastTotals> ofDarks;

        @Override
        public void start(int newIndex, Tile newTile) {
            index = newIndex;
            tile = newTile;
            ofFlats = new ContrastTotals(plan.flats());
            ofDarks = plan.darks().map(part -> new ContrastTotals(part.design()));
        }

        @Override
        public void take(Role role, int exposure, Cube cube, int worker) {
            if (exposure == 0) {
                chain.restart();
            }
            boolean more = exposure + 1 < input.ramps(role).size();
            if (role == Role.FLAT) {
                takeFlat(exposure, cube, more, worker);
            } else {
                takeDark(cube, more, worker);
            }
        }

        private void takeFlat(int exposure, Cube cube, boolean more, int worker) {
            if (exposure == 0) {
                // The outermost lit pixels are left out, since IPC couples them to reference pixels.
                Region active = masking.active();
                tile.mask(
                        new Region(active.x() + 1, active.y() + 1, active.width() - 2, active.height() - 2),
                        masking.bad(),
                        chain.allowed);
            }
            meter(plan.flats(), worker).add(Role.FLAT, cube.slice(plan.range()), more, ofFlats);
        }

        private void takeDark(Cube cube, boolean more, int worker) {
            RampPlan.Darks part = plan.darks().orElseThrow();
            ContrastTotals totals = ofDarks.orElseThrow();
            ofFlats.rejection().ifPresent(totals::reject);
            for (int k = 0; k < part.stretches().size(); k++) {
                meter(part.design(), worker)
                        .add(
                                Role.DARK,
                                cube.slice(part.stretches().get(k)),
                                more || k + 1 < part.stretches().size(),
                                totals);
            }
        }

        @Override
        public void finish(int worker) {
            double countsPerDn = input.digitizer().countsPerDn();
            flats[index] = ofFlats.finish(countsPerDn);
            ofDarks.ifPresent(totals -> darks[index] = totals.finish(countsPerDn));
        }

        private ContrastMeter meter(RampDesign design, int worker) {
            return new ContrastMeter(tile, chain, design, masking, workspaces.of(worker));
        }
    }
}
