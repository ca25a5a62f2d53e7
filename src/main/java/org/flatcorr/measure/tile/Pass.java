package org.flatcorr.measure.tile;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.base.Errands;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Workers;
import org.flatcorr.ramp.Ramp;

/**
 * One pass over the exposures, a band of {@link Panel}s at a time. Each frame that any {@link Probe} wants is read
 * once, and only the probes' findings outlive a band.
 *
 * <p>With several threads and enough heap, the next exposures are read while the probes take one.
 */
public final class Pass {
    /** The share of the free heap that a band may take. A larger band is read in several parts. */
    private static final double HEAP_SHARE = 0.55;

    /** With a band in more parts than this, the user is told that more memory would help. */
    private static final int FEW_PARTS = 2;

    /** The exposures that are read ahead. The first flat and the first dark need little work, so one would not do. */
    private static final int MOST_AHEAD = 2;

    /**
     * One exposure of some panels of a band.
     *
     * @param pieces what the probes take of those panels, each of which has one of the {@code slots}
     * @param exposure counted through the flats and then the darks
     */
    private record Turn(List<Panel> panels, List<Panel> pieces, List<ProbeGroup.Slot> slots, int exposure) {}

    private final Tiling tiling;
    private final Workers workers;
    private final Progress progress;
    private final BandReader reader;
    private final List<ProbeGroup> groups = new ArrayList<>();

    /** The flats, then the darks. */
    private final List<Ramp> ramps;

    private Pass(PassInput input, List<Probe> probes, Workers workers, Progress progress) {
        this.workers = workers;
        this.progress = progress;
        tiling = input.tiling();
        reader = new BandReader(input.digitizer(), input.cleaning(), workers);
        ramps = Stream.concat(input.flats().stream(), input.darks().stream()).toList();
        // Where every tile is a panel, all probes can share their cubes.
        boolean single = tiling.mostTilesInPanel() == 1;
        for (boolean wholePanels : List.of(true, false)) {
            List<Probe> some = probes.stream()
                    .filter(probe -> (single || probe.takesPanels()) == wholePanels)
                    .toList();
            if (!some.isEmpty()) {
                groups.add(new ProbeGroup(some, wholePanels, input));
            }
        }
    }

    /** Takes every tile past the probes, reporting progress as {@code stage}. */
    public static void run(String stage, PassInput input, List<Probe> probes, Workers workers, Progress progress) {
        // Lower bands need less memory, so tiles are joined only for a probe that wants it.
        Tiling tiling = probes.stream().anyMatch(Probe::takesPanels)
                ? input.tiling()
                : input.tiling().unjoined();
        PassInput used = new PassInput(input.flats(), input.darks(), tiling, input.digitizer(), input.cleaning());
        new Pass(used, probes, workers, progress).run(stage);
    }

    private void run(String name) {
        long room = room();
        int parts = parts(room, 0);
        // Reading ahead takes memory, and is not worth reading a band in more parts.
        int ahead = workers.count() == 1 ? 0 : MOST_AHEAD;
        while (ahead > 0 && (parts(room, ahead) > parts || bytesPerPanel(ahead) > room)) {
            ahead--;
        }
        String stage = parts <= FEW_PARTS
                ? name
                : name + " (the heap is so small that each file is read " + parts + " times; more memory is faster)";
        List<Turn> turns = turns((tiling.panelsPerBand() + parts - 1) / parts);
        Deque<List<Cube>> loaded = new ArrayDeque<>();
        try (Errands reads = workers.errands()) {
            for (int now = 0; now < turns.size(); now++) {
                progress.report(stage, done(turns.get(now)));
                while (loaded.size() <= ahead && now + loaded.size() < turns.size()) {
                    loaded.add(load(turns.get(now + loaded.size()), reads));
                }
                reads.awaitOldest();
                show(turns.get(now), loaded.remove());
            }
        }
        progress.report(stage, 1);
    }

    /** Every exposure of the first panels, then of the next, and so on. They all use the same slots. */
    private List<Turn> turns(int atOnce) {
        List<List<List<ProbeGroup.Slot>>> memory = new ArrayList<>(Collections.nCopies(atOnce, List.of()));
        workers.forEach(
                atOnce,
                (i, worker) ->
                        memory.set(i, groups.stream().map(ProbeGroup::newSlots).toList()));
        List<Turn> turns = new ArrayList<>();
        int perBand = tiling.panelsPerBand();
        for (int band = 0; band < tiling.panels().size(); band += perBand) {
            for (int first = band; first < band + perBand; first += atOnce) {
                turns.addAll(turns(tiling.panels().subList(first, Math.min(first + atOnce, band + perBand)), memory));
            }
        }
        return turns;
    }

    /** Those of some panels of one band. {@code memory} has slots for each of them, and for each group. */
    private List<Turn> turns(List<Panel> panels, List<List<List<ProbeGroup.Slot>>> memory) {
        List<Panel> pieces = new ArrayList<>();
        List<ProbeGroup.Slot> slots = new ArrayList<>();
        for (int g = 0; g < groups.size(); g++) {
            for (int p = 0; p < panels.size(); p++) {
                List<Panel> ofPanel = groups.get(g).pieces(panels.get(p));
                pieces.addAll(ofPanel);
                slots.addAll(memory.get(p).get(g).subList(0, ofPanel.size()));
            }
        }
        return IntStream.range(0, ramps.size())
                .mapToObj(exposure -> new Turn(panels, pieces, slots, exposure))
                .toList();
    }

    /** Gives a turn's cubes, and has them filled. */
    private List<Cube> load(Turn turn, Errands reads) {
        List<Cube> cubes =
                turn.slots.stream().map(slot -> slot.newCube(turn.exposure)).toList();
        int[] frames = groups.stream()
                .flatMapToInt(group -> IntStream.of(group.frames(turn.exposure)))
                .distinct()
                .sorted()
                .toArray();
        reads.add(() -> {
            if (frames.length > 0) {
                reader.read(
                        ramps.get(turn.exposure),
                        frames,
                        turn.panels.get(0).area().region(),
                        turn.pieces,
                        cubes);
            }
        });
        return cubes;
    }

    private void show(Turn turn, List<Cube> cubes) {
        workers.forEach(turn.slots.size(), (i, worker) -> {
            ProbeGroup.Slot slot = turn.slots.get(i);
            if (turn.exposure == 0) {
                slot.start(turn.pieces.get(i));
            }
            slot.take(turn.exposure, cubes.get(i), worker);
            if (turn.exposure == ramps.size() - 1) {
                slot.finish(worker);
            }
        });
    }

    /** The share of the pass that lies before a turn. */
    private double done(Turn turn) {
        return (turn.panels.get(0).index() + (double) turn.panels.size() * turn.exposure / ramps.size())
                / tiling.panels().size();
    }

    /** The bytes that a band's slots may take. */
    private long room() {
        long scratch = Math.min(workers.count(), tiling.panelsPerBand())
                * groups.stream().mapToLong(ProbeGroup::bytesPerThread).sum();
        Runtime runtime = Runtime.getRuntime();
        // Garbage counts as used here, so never assume that less than half of the heap can be had.
        long free =
                Math.max(runtime.maxMemory() / 2, runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory());
        return (long) (HEAP_SHARE * free) - scratch;
    }

    /** The parts in which a band must be read, with so many exposures read ahead. */
    private int parts(long room, int ahead) {
        long atOnce = Math.max(1, room / Math.max(1, bytesPerPanel(ahead)));
        return (int) ((tiling.panelsPerBand() + atOnce - 1) / atOnce);
    }

    private long bytesPerPanel(int ahead) {
        return groups.stream().mapToLong(group -> group.bytesPerPanel(ahead)).sum();
    }
}
