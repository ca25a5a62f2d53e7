package org.flatcorr.measure.tile;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Workers;
import org.flatcorr.ramp.Ramp;

/**
 * One pass over the exposures, a band of {@link Panel}s at a time. Each frame that any {@link Probe} wants is read
 * once, and only the probes' findings outlive a band. While the probes take one exposure, the next is read.
 */
public final class Pass {
    /** The share of the free heap that a band may take. A larger band is read in several parts. */
    private static final double HEAP_SHARE = 0.55;

    /** With a band in more parts than this, the user is told that more memory would help. */
    private static final int FEW_PARTS = 2;

    /**
     * One exposure of some panels of a band.
     *
     * @param pieces what the probes take of those panels, each of which has one of the {@code slots}
     * @param exposure counted through the flats and then the darks
     */
    private record Turn(List<Panel> panels, List<Panel> pieces, List<ProbeGroup.Slot> slots, int exposure) {}

    /** A turn, with the cube of each of its pieces. */
    private record Load(Turn turn, List<Cube> cubes) {}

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
        int atOnce = panelsAtOnce();
        int perBand = tiling.panelsPerBand();
        int parts = (perBand + atOnce - 1) / atOnce;
        String stage = parts <= FEW_PARTS
                ? name
                : name + " (the heap is so small that each file is read " + parts + " times; more memory is faster)";
        Iterator<Turn> turns = turns(atOnce).iterator();
        Optional<Load> ready = Optional.empty();
        while (turns.hasNext() || ready.isPresent()) {
            Optional<Load> shown = ready;
            Optional<Load> next = turns.hasNext() ? Optional.of(load(turns.next())) : Optional.empty();
            shown.ifPresent(load -> progress.report(stage, done(load.turn)));
            // Each of the two shares its own work out, so the cores have work while the disk is waited for.
            workers.forEach(2, (task, worker) -> {
                if (task == 0) {
                    shown.ifPresent(this::show);
                } else {
                    next.ifPresent(this::read);
                }
            });
            shown.ifPresent(load -> load.turn.slots.forEach(slot -> slot.release(load.turn.exposure)));
            ready = next;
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

    private Load load(Turn turn) {
        return new Load(
                turn,
                turn.slots.stream().map(slot -> slot.newCube(turn.exposure)).toList());
    }

    private void read(Load load) {
        Turn turn = load.turn;
        int[] frames = groups.stream()
                .flatMapToInt(group -> IntStream.of(group.frames(turn.exposure)))
                .distinct()
                .sorted()
                .toArray();
        if (frames.length > 0) {
            reader.read(
                    ramps.get(turn.exposure), frames, turn.panels.get(0).area().region(), turn.pieces, load.cubes);
        }
    }

    private void show(Load load) {
        Turn turn = load.turn;
        workers.forEach(turn.slots.size(), (i, worker) -> {
            ProbeGroup.Slot slot = turn.slots.get(i);
            if (turn.exposure == 0) {
                slot.start(turn.pieces.get(i));
            }
            slot.take(turn.exposure, load.cubes.get(i), worker);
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

    /** The number of panels that fit in memory together, evened out over the parts of a band. */
    private int panelsAtOnce() {
        int perBand = tiling.panelsPerBand();
        long perPanel = groups.stream().mapToLong(ProbeGroup::bytesPerPanel).sum();
        long scratch = Math.min(workers.count(), perBand)
                * groups.stream().mapToLong(ProbeGroup::bytesPerThread).sum();

        Runtime runtime = Runtime.getRuntime();
        // Garbage counts as used here, so never assume that less than half of the heap can be had.
        long free =
                Math.max(runtime.maxMemory() / 2, runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory());
        long most = Math.max(1, (long) (HEAP_SHARE * free - scratch) / Math.max(1, perPanel));
        int parts = (int) ((perBand + most - 1) / most);
        return (perBand + parts - 1) / parts;
    }
}
