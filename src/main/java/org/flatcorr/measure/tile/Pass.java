package org.flatcorr.measure.tile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Workers;

/**
 * One pass over the exposures, a band of tiles at a time. Each frame that any {@link Probe} wants is read once, and
 * only the probes' findings outlive a band.
 */
public final class Pass {
    /** The share of the free heap that a band may take. A larger band is read in several parts. */
    private static final double HEAP_SHARE = 0.55;

    /** With a band in more parts than this, the user is told that more memory would help. */
    private static final int FEW_PARTS = 2;

    /** The planes that a thread's scratch space has besides those that grow with the number of frames. */
    private static final int SCRATCH_PLANES = 32;

    /**
     * One exposure that is read.
     *
     * @param frames all that are read, rising
     * @param kept those of them that a probe keeps, rising
     * @param probes the indices of the probes that take it
     */
    private record Wanted(Role role, int exposure, int[] frames, int[] kept, int[] probes) {}

    /** The reusable memory of one tile of a band: a cube for each wanted exposure, and a gauge for each probe. */
    private record Slot(List<Cube> cubes, List<Probe.Gauge> gauges) {}

    private final PassInput input;
    private final List<Probe> probes;
    private final Workers workers;
    private final Progress progress;
    private final BandReader reader;
    private final int planeSize;
    private final List<Wanted> wanted = new ArrayList<>();

    private Pass(PassInput input, List<Probe> probes, Workers workers, Progress progress) {
        this.input = input;
        this.probes = probes;
        this.workers = workers;
        this.progress = progress;
        reader = new BandReader(input.digitizer(), input.references(), workers);
        planeSize = input.tiling().largestSize();
        for (Role role : Role.values()) {
            IntStream.range(0, input.ramps(role).size())
                    .mapToObj(exposure -> wanted(role, exposure))
                    .filter(one -> one.frames.length > 0)
                    .forEach(wanted::add);
        }
    }

    /** Takes every tile past the probes, reporting progress as {@code stage}. */
    public static void run(String stage, PassInput input, List<Probe> probes, Workers workers, Progress progress) {
        new Pass(input, probes, workers, progress).run(stage);
    }

    private void run(String name) {
        Tiling tiling = input.tiling();
        Slot[] slots = new Slot[tilesAtOnce()];
        int parts = (tiling.perBand() + slots.length - 1) / slots.length;
        String stage = parts <= FEW_PARTS
                ? name
                : name + " (the heap is so small that each file is read " + parts + " times; more memory is faster)";
        workers.forEach(slots.length, (i, worker) -> slots[i] = newSlot());
        for (int band = 0; band < tiling.tiles().size(); band += tiling.perBand()) {
            for (int first = band; first < band + tiling.perBand(); first += slots.length) {
                int count = Math.min(slots.length, band + tiling.perBand() - first);
                measure(first, List.of(slots).subList(0, count), stage);
            }
        }
        progress.report(stage, 1);
    }

    /** Measures as many tiles as there are slots, from the tile {@code first} on. */
    private void measure(int first, List<Slot> slots, String stage) {
        List<Tile> tiles = input.tiling().tiles().subList(first, first + slots.size());
        for (int t = 0; t < tiles.size(); t++) {
            for (Probe.Gauge gauge : slots.get(t).gauges) {
                gauge.start(first + t, tiles.get(t));
            }
        }
        for (int k = 0; k < wanted.size(); k++) {
            progress.report(
                    stage,
                    (first + (double) tiles.size() * k / wanted.size())
                            / input.tiling().tiles().size());
            Wanted next = wanted.get(k);
            int index = k;
            List<Cube> cubes = slots.stream().map(slot -> slot.cubes.get(index)).toList();
            reader.read(input.ramps(next.role).get(next.exposure), next.frames, tiles, cubes);
            workers.forEach(tiles.size(), (t, worker) -> {
                for (int probe : next.probes) {
                    slots.get(t).gauges.get(probe).take(next.role, next.exposure, cubes.get(t), worker);
                }
            });
        }
        workers.forEach(tiles.size(), (t, worker) -> slots.get(t).gauges.forEach(gauge -> gauge.finish(worker)));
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

    /** The number of tiles that fit in memory together, evened out over the parts of a band. */
    private int tilesAtOnce() {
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
        long frames = wanted.stream().mapToLong(one -> one.frames.length).max().orElse(0);
        long own = probes.stream().mapToLong(Probe::planesPerTile).sum();
        long planeBytes = (long) planeSize * Short.BYTES;
        int perBand = input.tiling().perBand();
        long scratch = Math.min(workers.count(), perBand) * (own + frames + SCRATCH_PLANES) * planeBytes;

        Runtime runtime = Runtime.getRuntime();
        // Garbage counts as used here, so never assume that less than half of the heap can be had.
        long free =
                Math.max(runtime.maxMemory() / 2, runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory());
        long most = Math.max(1, (long) (HEAP_SHARE * free - scratch) / ((kept + streamed + own + 1) * planeBytes));
        int parts = (int) ((perBand + most - 1) / most);
        return (perBand + parts - 1) / parts;
    }

    /**
     * Lays the cubes over two pools of planes. All exposures share the streamed ones; the darks reuse the flats' kept
     * ones.
     */
    private Slot newSlot() {
        List<short[]> kept = new ArrayList<>();
        List<short[]> streamed = new ArrayList<>();
        List<Cube> cubes = new ArrayList<>();
        Role role = Role.FLAT;
        int nextKept = 0;
        for (Wanted one : wanted) {
            nextKept = one.role == role ? nextKept : 0;
            role = one.role;
            short[][] planes = new short[one.frames[one.frames.length - 1] + 1][];
            int nextStreamed = 0;
            for (int frame : one.frames) {
                planes[frame] = Arrays.binarySearch(one.kept, frame) >= 0
                        ? plane(kept, nextKept++)
                        : plane(streamed, nextStreamed++);
            }
            cubes.add(new Cube(planes, new double[planes.length]));
        }
        return new Slot(cubes, probes.stream().map(Probe::newGauge).toList());
    }

    private short[] plane(List<short[]> pool, int index) {
        if (index == pool.size()) {
            pool.add(new short[planeSize]);
        }
        return pool.get(index);
    }
}
