package org.flatcorr.measure.tile;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Workers;
import org.flatcorr.measure.bias.BiasRemoval;
import org.flatcorr.measure.simd.PlaneParts;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.ramp.Blocks;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.simulate.Simulation;
import org.flatcorr.simulate.settings.SimulationOptions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Probes that take tiles, and probes that take panels, in one pass. */
public class PassTest {
    private static final int[] FRAMES = {1, 3};

    @ParameterizedTest
    @ValueSource(strings = {"x", "y"})
    void tilesAreTheSameInAPanelAndByThemselves(String fastAxis) {
        Exposures exposures = Simulation.of(SimulationOptions.parse(
                        "size=250 frames=4 flats=2 darks=1 channels=5 hxrg-noise fast-axis=" + fastAxis))
                .exposures(Progress.SILENT);
        Geometry geometry = exposures.geometry();
        AtomicInteger rowsRead = new AtomicInteger();
        List<Ramp> flats =
                exposures.flats().stream().map(r -> counted(r, rowsRead)).toList();
        PassInput input = new PassInput(
                flats,
                exposures.darks(),
                Tiling.of(new Grid(geometry.whole(), 7, 9), geometry),
                Digitizer.PLAIN,
                bias(flats, exposures.darks()));
        Recorder alone = new Recorder(input.tiling(), false);
        Recorder tiles = new Recorder(input.tiling(), false);
        Recorder panels = new Recorder(input.tiling(), true);
        try (Workers workers = new Workers(2, Progress.SILENT)) {
            Pass.run("", input, List.of(alone), workers, Progress.SILENT);
            rowsRead.set(0);
            Pass.run("", input, List.of(panels, tiles), workers, Progress.SILENT);
        }
        assertEquals(7 * 9, alone.seen.size());
        assertEquals(alone.seen, tiles.seen);
        assertEquals(alone.seen, panels.seen);
        if (fastAxis.equals("x")) {
            // With the other axis, each band also reads the few reference rows.
            assertEquals(2 * FRAMES.length * geometry.height(), rowsRead.get());
        }
    }

    /** The cleaning of all frames of these exposures. */
    public static Cleaning bias(List<Ramp> flats, List<Ramp> darks) {
        Geometry geometry = flats.get(0).geometry();
        try (Workers workers = new Workers(1, Progress.SILENT)) {
            return new BiasRemoval(
                    Stream.concat(flats.stream(), darks.stream())
                            .map(ramp -> new BiasRemoval.Used(ramp, new FrameRange(1, ramp.frames()), Role.DARK))
                            .toList(),
                    true,
                    Tiling.of(new Grid(geometry.whole(), 1, 1), geometry),
                    Digitizer.PLAIN,
                    workers);
        }
    }

    private static Ramp counted(Ramp r, AtomicInteger rowsRead) {
        return r.withFrames(r.pattern(), (frame, y, rows, out) -> {
            rowsRead.addAndGet(rows);
            Blocks.copy(r.rows(frame + 1, y, rows), out);
        });
    }

    /** Notes each tile's reference level and pixels in the last frame of each exposure. */
    private record Recorder(Tiling tiling, boolean takesPanels, Map<Integer, List<Double>> seen) implements Probe {
        Recorder(Tiling tiling, boolean takesPanels) {
            this(tiling, takesPanels, new ConcurrentHashMap<>());
        }

        @Override
        public int[] frames(Role role, int exposure) {
            return FRAMES;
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
                    panel = takesPanels ? tiling.panels().get(index) : Panel.of(index, tile);
                }

                @Override
                public void take(Role role, int exposure, Cube cube, int worker) {
                    short[] mask = new short[panel.area().size()];
                    panel.area().mask(panel.area().region(), PixelMask.NONE, mask);
                    PlaneParts parts = panel.parts();
                    for (int part = 0; part < parts.count(); part++) {
                        List<Double> ofTile =
                                seen.computeIfAbsent(panel.members().get(part).index(), key -> new ArrayList<>());
                        ofTile.add(cube.drift(part, 1, 3));
                        Arrays.stream(parts.sample(part, mask, parts.cells(part)))
                                .forEach(i -> ofTile.add((double) cube.plane(3)[i]));
                    }
                }

                @Override
                public void finish(int worker) {}
            };
        }
    }

    /** The next exposure is read while a probe works, and must not land in a plane that the probe still has. */
    @ParameterizedTest
    @ValueSource(ints = {0, 3})
    void keptCubesStayAsTheyWereRead(int darks) {
        Exposures exposures = Simulation.of(SimulationOptions.parse("size=128x400 frames=4 flats=3 darks=" + darks))
                .exposures(Progress.SILENT);
        Geometry geometry = exposures.geometry();
        PassInput input = new PassInput(
                exposures.flats(),
                exposures.darks(),
                Tiling.of(new Grid(geometry.whole(), 1, 3), geometry),
                Digitizer.PLAIN,
                bias(exposures.flats(), exposures.darks()));
        Keeper keeper = new Keeper(new ArrayList<>(), new ArrayList<>());

        try (Workers workers = new Workers(2, Progress.SILENT)) {
            Pass.run("", input, List.of(keeper), workers, Progress.SILENT);
        }

        assertEquals(3 * (3 + darks), keeper.atFirst.size());
        assertEquals(keeper.atFirst, keeper.atLast);
    }

    /** Notes a hash of each cube when it is taken, and again some time after the third of its kind was. */
    private record Keeper(List<Integer> atFirst, List<Integer> atLast) implements Probe {
        @Override
        public int[] frames(Role role, int exposure) {
            return FRAMES;
        }

        @Override
        public boolean keepsCubes() {
            return true;
        }

        @Override
        public int planesPerTile() {
            return 0;
        }

        @Override
        public Gauge newGauge() {
            List<Cube> kept = new ArrayList<>();
            return new Gauge() {
                @Override
                public void start(int index, Tile tile) {}

                @Override
                public void take(Role role, int exposure, Cube cube, int worker) {
                    kept.add(cube);
                    atFirst.add(Arrays.deepHashCode(cube.planes()));
                    if (exposure == 2) {
                        LockSupport.parkNanos(30_000_000);
                        kept.forEach(one -> atLast.add(Arrays.deepHashCode(one.planes())));
                        kept.clear();
                    }
                }

                @Override
                public void finish(int worker) {}
            };
        }
    }
}
