package org.flatcorr.measure.tile;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The probes of a {@link Pass} that share their cubes, and the memory for those. Either all take whole panels, or all
 * take each tile of a panel by itself. What they take is called a piece.
 */
final class ProbeGroup {
    /** The planes that a thread's scratch space has besides those that grow with the number of frames. */
    private static final int SCRATCH_PLANES = 32;

    /**
     * What the group wants of one exposure.
     *
     * @param frames all that are read, rising; none if no probe takes it
     * @param kept those of them that a probe keeps, rising
     * @param probes the indices of the probes that take it
     */
    private record Wanted(Role role, int exposure, int[] frames, int[] kept, int[] probes) {}

    private final List<Probe> probes;
    private final boolean wholePanels;
    private final int planeSize;
    private final int mostPieces;
    private final int mostTiles;

    /** One for each exposure of the pass: the flats, then the darks. */
    private final List<Wanted> wanted = new ArrayList<>();

    ProbeGroup(List<Probe> probes, boolean wholePanels, PassInput input) {
        this.probes = probes;
        this.wholePanels = wholePanels;
        Tiling tiling = input.tiling();
        planeSize = wholePanels ? tiling.largestPanelSize() : tiling.largestSize();
        mostPieces = wholePanels ? 1 : tiling.mostTilesInPanel();
        mostTiles = wholePanels ? tiling.mostTilesInPanel() : 1;
        for (Role role : Role.values()) {
            IntStream.range(0, input.ramps(role).size()).forEach(exposure -> wanted.add(wanted(role, exposure)));
        }
    }

    List<Panel> pieces(Panel panel) {
        return wholePanels ? List.of(panel) : panel.apart();
    }

    /** The frames that are wanted of an exposure, counted through the flats and then the darks. */
    int[] frames(int exposure) {
        return wanted.get(exposure).frames;
    }

    /** The memory of the slots for one panel, with so many exposures read ahead. */
    long bytesPerPanel(int ahead) {
        long kept = Arrays.stream(Role.values())
                .mapToLong(role -> wanted.stream()
                        .filter(one -> one.role == role)
                        .mapToLong(one -> one.kept.length)
                        .sum())
                .max()
                .orElseThrow();
        long streamed = wanted.stream()
                .mapToLong(one -> one.frames.length - one.kept.length)
                .max()
                .orElse(0);
        return mostPieces * (kept + streamed + ahead * mostFrames() + ownPlanes() + 1) * planeSize * Short.BYTES;
    }

    /** The memory of one thread's scratch space. */
    long bytesPerThread() {
        return (ownPlanes() + mostFrames() + SCRATCH_PLANES) * planeSize * Short.BYTES;
    }

    /** Slots for the pieces of any one panel. */
    List<Slot> newSlots() {
        return Stream.generate(Slot::new).limit(mostPieces).toList();
    }

    private long mostFrames() {
        return wanted.stream().mapToLong(one -> one.frames.length).max().orElse(0);
    }

    private long ownPlanes() {
        return probes.stream().mapToLong(Probe::planesPerTile).sum();
    }

    private Wanted wanted(Role role, int exposure) {
        Function<Stream<Probe>, int[]> union =
                some -> some.flatMapToInt(probe -> IntStream.of(probe.frames(role, exposure)))
                        .distinct()
                        .sorted()
                        .toArray();
        return new Wanted(
                role,
                exposure,
                union.apply(probes.stream()),
                union.apply(probes.stream().filter(Probe::keepsCubes)),
                IntStream.range(0, probes.size())
                        .filter(p -> probes.get(p).frames(role, exposure).length > 0)
                        .toArray());
    }

    /** The reusable memory of one piece: planes for its cubes, and a gauge for each probe. */
    final class Slot {
        private final List<Probe.Gauge> gauges =
                probes.stream().map(Probe::newGauge).toList();

        /** The planes that a probe still holds, and those that are free. */
        private final List<short[]> kept = new ArrayList<>();

        private final Deque<short[]> free = new ArrayDeque<>();

        private Slot() {}

        void start(Panel piece) {
            gauges.forEach(gauge -> gauge.start(piece.index(), piece.area()));
        }

        /** A cube into which an exposure is to be read. It shares no plane with one that is still in use. */
        Cube newCube(int exposure) {
            int[] frames = wanted.get(exposure).frames;
            short[][] planes = new short[frames.length == 0 ? 1 : frames[frames.length - 1] + 1][];
            for (int frame : frames) {
                planes[frame] = free.isEmpty() ? new short[planeSize] : free.pop();
            }
            return new Cube(planes, new double[mostTiles][planes.length]);
        }

        /** Shows an exposure's cube to the probes that want it, and takes back its planes. Those that a probe keeps wait for
         * the last flat, or the last dark. */
        void take(int exposure, Cube cube, int worker) {
            Wanted one = wanted.get(exposure);
            for (int probe : one.probes) {
                gauges.get(probe).take(one.role, one.exposure, cube, worker);
            }
            for (int frame : one.frames) {
                (Arrays.binarySearch(one.kept, frame) >= 0 ? kept : free).add(cube.plane(frame));
            }
            if (exposure + 1 == wanted.size() || wanted.get(exposure + 1).role != one.role) {
                free.addAll(kept);
                kept.clear();
            }
        }

        void finish(int worker) {
            gauges.forEach(gauge -> gauge.finish(worker));
        }
    }
}
