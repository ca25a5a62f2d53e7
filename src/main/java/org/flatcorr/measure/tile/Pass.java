package org.flatcorr.measure.tile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Workers;
import org.flatcorr.measure.paper.PaperPlan;
import org.flatcorr.measure.paper.PaperProbe;
import org.flatcorr.measure.paper.PaperStatistics;
import org.flatcorr.measure.ramp.ContrastChain;
import org.flatcorr.measure.ramp.RampPlan;
import org.flatcorr.measure.ramp.RampProbe;
import org.flatcorr.measure.ramp.RampStatistics;
import org.flatcorr.ramp.Ramp;

/**
 * One pass over the files, a band of tiles at a time. Only statistics outlive a band. A tile's statistics depend on
 * nothing but its own pixels, so neither the threads nor the heap can change them.
 */
public final class Pass {
    private static final String STAGE = "Measuring";

    /** The share of the free heap that a band may take. A larger band is read in several parts. */
    private static final double HEAP_SHARE = 0.55;

    private static final int FEW_PASSES = 2;

    /** What to measure. */
    public record Request(
            Tiling tiling,
            Digitizer digitizer,
            ReferencePixels references,
            Masking masking,
            Optional<RampPlan> ramp,
            Optional<PaperPlan> paper) {}

    /** The statistics of each tile; a list is empty if it was not asked for. */
    public record Statistics(List<RampStatistics> flats, List<RampStatistics> darks, List<PaperStatistics> paper) {}

    /** The reusable memory of one tile of a band. The paper's pairs need all exposures; the rest share planes. */
    private record Slot(List<Cube> flats, List<Cube> darks, Optional<ContrastChain> chain, short[] paperMask) {}

    private final Request request;
    private final List<Ramp> flats;
    private final List<Ramp> darks;
    private final Workers workers;
    private final Progress progress;
    private final BandReader reader;
    private final int size;
    private final int[] pairedFlatFrames;
    private final int[] pairedDarkFrames;
    private final int[] flatFrames;
    private final int[] darkFrames;
    private final RampProbe[] rampProbes;
    private final PaperProbe[] paperProbes;
    private final RampStatistics[] flatOut;
    private final RampStatistics[] darkOut;
    private final PaperStatistics[] paperOut;
    private String stage = STAGE;

    private Pass(List<Ramp> flats, List<Ramp> darks, Request request, Workers workers, Progress progress) {
        this.request = request;
        this.flats = flats;
        this.workers = workers;
        this.progress = progress;
        reader = new BandReader(flats.get(0).geometry(), request.digitizer(), request.references(), workers);
        size = request.tiling().largestSize();
        pairedFlatFrames = request.paper().map(PaperPlan::flatFrames).orElse(new int[0]);
        pairedDarkFrames = request.paper().map(PaperPlan::darkFramesUsed).orElse(new int[0]);
        flatFrames = union(pairedFlatFrames, request.ramp().map(RampPlan::flatFrames));
        darkFrames = union(pairedDarkFrames, request.ramp().map(RampPlan::darkFrames));
        this.darks = darkFrames.length == 0 ? List.of() : darks;
        rampProbes = new RampProbe[workers.count()];
        paperProbes = new PaperProbe[workers.count()];
        int tiles = request.tiling().tiles().size();
        flatOut = new RampStatistics[request.ramp().isPresent() ? tiles : 0];
        darkOut = new RampStatistics[request.ramp().flatMap(RampPlan::darks).isPresent() ? tiles : 0];
        paperOut = new PaperStatistics[request.paper().isPresent() ? tiles : 0];
    }

    public static Statistics run(
            List<Ramp> flats, List<Ramp> darks, Request request, Workers workers, Progress progress) {
        return new Pass(flats, darks, request, workers, progress).run();
    }

    private Statistics run() {
        Tiling tiling = request.tiling();
        Slot[] slots = new Slot[tilesAtOnce()];
        int passes = (tiling.perBand() + slots.length - 1) / slots.length;
        if (passes > FEW_PASSES) {
            stage = STAGE + " (the heap is so small that each file is read " + passes
                    + " times; more memory is faster)";
        }
        workers.forEach(slots.length, (i, worker) -> slots[i] = newSlot());
        for (int band = 0; band < tiling.tiles().size(); band += tiling.perBand()) {
            for (int first = band; first < band + tiling.perBand(); first += slots.length) {
                int count = Math.min(slots.length, band + tiling.perBand() - first);
                Batch batch = new Batch(first, List.of(slots).subList(0, count));
                batch.measureFlats();
                batch.measureDarks();
            }
        }
        progress.report(stage, 1);
        return new Statistics(List.of(flatOut), List.of(darkOut), List.of(paperOut));
    }

    private int tilesAtOnce() {
        long paired =
                Math.max((long) flats.size() * pairedFlatFrames.length, (long) darks.size() * pairedDarkFrames.length);
        long streamed = request.ramp().isEmpty() ? 0 : 3L * Math.max(flatFrames.length, darkFrames.length);
        long perTile = (paired + streamed + 4) * size * Short.BYTES;
        Runtime runtime = Runtime.getRuntime();
        // Garbage counts as used here, so never assume that less than half of the heap can be had.
        long free =
                Math.max(runtime.maxMemory() / 2, runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory());
        int perBand = request.tiling().perBand();
        long scratch =
                Math.min(workers.count(), perBand) * (streamed + pairedFlatFrames.length + 32) * size * Short.BYTES;
        long most = Math.max(1, (long) (HEAP_SHARE * free - scratch) / perTile);
        int parts = (int) ((perBand + most - 1) / most);
        return (perBand + parts - 1) / parts;
    }

    private Slot newSlot() {
        List<short[]> paired = new ArrayList<>();
        List<short[]> streamed = new ArrayList<>();
        return new Slot(
                cubes(flats.size(), flatFrames, pairedFlatFrames, paired, streamed),
                cubes(darks.size(), darkFrames, pairedDarkFrames, paired, streamed),
                request.ramp().map(plan -> new ContrastChain(plan.range().count(), size)),
                new short[size]);
    }

    /** Lays cubes over two pools of planes, which grow as needed: the darks reuse those of the flats. */
    private List<Cube> cubes(int count, int[] frames, int[] own, List<short[]> paired, List<short[]> streamed) {
        List<Cube> cubes = new ArrayList<>();
        int nextPaired = 0;
        for (int k = 0; k < count; k++) {
            short[][] planes = new short[frames[frames.length - 1] + 1][];
            int nextStreamed = 0;
            for (int frame : frames) {
                planes[frame] = Arrays.binarySearch(own, frame) >= 0
                        ? plane(paired, nextPaired++)
                        : plane(streamed, nextStreamed++);
            }
            cubes.add(new Cube(planes, new double[planes.length]));
        }
        return cubes;
    }

    private short[] plane(List<short[]> pool, int index) {
        if (index == pool.size()) {
            pool.add(new short[size]);
        }
        return pool.get(index);
    }

    private RampProbe rampProbe(int worker) {
        if (rampProbes[worker] == null) {
            rampProbes[worker] = new RampProbe(
                    request.masking(), request.ramp().orElseThrow().range().count(), size);
        }
        return rampProbes[worker];
    }

    private PaperProbe paperProbe(int worker) {
        if (paperProbes[worker] == null) {
            paperProbes[worker] = new PaperProbe(request.paper().orElseThrow(), request.masking(), scale(), size);
        }
        return paperProbes[worker];
    }

    private double scale() {
        return request.digitizer().countsPerDn();
    }

    private static int[] union(int[] frames, Optional<int[]> more) {
        return IntStream.concat(IntStream.of(frames), more.stream().flatMapToInt(IntStream::of))
                .distinct()
                .sorted()
                .toArray();
    }

    /** The tiles of a band that are in memory together. */
    private final class Batch {
        private final int first;
        private final List<Slot> slots;
        private final List<Tile> tiles;

        Batch(int first, List<Slot> slots) {
            this.first = first;
            this.slots = slots;
            tiles = request.tiling().tiles().subList(first, first + slots.size());
        }

        void measureFlats() {
            for (int k = 0; k < flats.size(); k++) {
                int flat = k;
                report(k);
                reader.read(
                        flats.get(k),
                        flatFrames,
                        tiles,
                        slots.stream().map(s -> s.flats().get(flat)).toList());
                request.ramp().ifPresent(plan -> workers.forEach(tiles.size(), (t, w) -> addFlat(plan, flat, t, w)));
            }
            if (paperOut.length > 0) {
                workers.forEach(tiles.size(), (t, worker) -> {
                    Slot slot = slots.get(t);
                    paperOut[first + t] =
                            paperProbe(worker).measureFlats(tiles.get(t), slot.flats(), slot.paperMask(), progress);
                });
            }
        }

        void measureDarks() {
            for (int k = 0; k < darks.size(); k++) {
                int dark = k;
                report(flats.size() + k);
                reader.read(
                        darks.get(k),
                        darkFrames,
                        tiles,
                        slots.stream().map(s -> s.darks().get(dark)).toList());
                request.ramp()
                        .flatMap(RampPlan::darks)
                        .ifPresent(plan -> workers.forEach(tiles.size(), (t, w) -> addDark(plan, dark, t, w)));
            }
            if (pairedDarkFrames.length > 0) {
                workers.forEach(tiles.size(), (t, worker) -> {
                    Slot slot = slots.get(t);
                    PaperStatistics out = paperOut[first + t];
                    if (out.rejection().isEmpty()) {
                        paperProbe(worker).subtractDarks(tiles.get(t), slot.darks(), slot.paperMask(), out, progress);
                    }
                });
            }
        }

        private void addFlat(RampPlan plan, int flat, int t, int worker) {
            ContrastChain chain = slots.get(t).chain().orElseThrow();
            if (flat == 0) {
                rampProbe(worker).start(tiles.get(t), chain, plan.flats());
            }
            Cube cube = slots.get(t)
                    .flats()
                    .get(flat)
                    .slice(plan.range().first() - 1, plan.range().count());
            boolean more = flat + 1 < flats.size();
            rampProbe(worker).addFlat(tiles.get(t), chain, plan.flats(), cube, more);
            if (!more) {
                flatOut[first + t] = chain.finish(scale());
            }
        }

        private void addDark(RampPlan.Darks plan, int dark, int t, int worker) {
            ContrastChain chain = slots.get(t).chain().orElseThrow();
            if (dark == 0) {
                chain.reset(plan.design());
                chain.rejection = flatOut[first + t].rejection();
            }
            boolean lastDark = dark + 1 == darks.size();
            for (int start : plan.starts()) {
                Cube cube = slots.get(t)
                        .darks()
                        .get(dark)
                        .slice(start, plan.design().pattern().frames());
                boolean more =
                        !lastDark || start < plan.starts().get(plan.starts().size() - 1);
                rampProbe(worker).addDark(tiles.get(t), chain, plan.design(), cube, more);
            }
            if (lastDark) {
                darkOut[first + t] = chain.finish(scale());
            }
        }

        private void report(int exposuresDone) {
            double done = first + (double) tiles.size() * exposuresDone / (flats.size() + darks.size());
            progress.report(stage, done / request.tiling().tiles().size());
        }
    }
}
