package org.flatcorr.measure.tile;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Workers;
import org.flatcorr.ramp.Ramp;

/**
 * One pass over the exposures, a band of {@link Panel}s at a time. Each frame that any {@link Probe} wants is read
 * once, and only the probes' findings outlive a band.
 */
public final class Pass {
    /** The share of the free heap that a band may take. A larger band is read in several parts. */
    private static final double HEAP_SHARE = 0.55;

    /** With a band in more parts than this, the user is told that more memory would help. */
    private static final int FEW_PARTS = 2;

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
        List<List<List<ProbeGroup.Slot>>> memory = new ArrayList<>(Collections.nCopies(atOnce, List.of()));
        workers.forEach(
                atOnce,
                (i, worker) ->
                        memory.set(i, groups.stream().map(ProbeGroup::newSlots).toList()));
        for (int band = 0; band < tiling.panels().size(); band += perBand) {
            for (int first = band; first < band + perBand; first += atOnce) {
                measure(tiling.panels().subList(first, Math.min(first + atOnce, band + perBand)), memory, stage);
            }
        }
        progress.report(stage, 1);
    }

    /** Measures some panels of one band. {@code memory} has slots for each of them, and for each group. */
    private void measure(List<Panel> panels, List<List<List<ProbeGroup.Slot>>> memory, String stage) {
        List<Panel> pieces = new ArrayList<>();
        List<ProbeGroup.Slot> slots = new ArrayList<>();
        for (int g = 0; g < groups.size(); g++) {
            for (int p = 0; p < panels.size(); p++) {
                List<Panel> ofPanel = groups.get(g).pieces(panels.get(p));
                pieces.addAll(ofPanel);
                slots.addAll(memory.get(p).get(g).subList(0, ofPanel.size()));
            }
        }
        for (int i = 0; i < slots.size(); i++) {
            slots.get(i).start(pieces.get(i));
        }
        for (int k = 0; k < ramps.size(); k++) {
            double done = panels.get(0).index() + (double) panels.size() * k / ramps.size();
            progress.report(stage, done / tiling.panels().size());
            int exposure = k;
            int[] frames = groups.stream()
                    .flatMapToInt(group -> IntStream.of(group.frames(exposure)))
                    .distinct()
                    .sorted()
                    .toArray();
            if (frames.length > 0) {
                List<Cube> cubes =
                        slots.stream().map(slot -> slot.cube(exposure)).toList();
                reader.read(ramps.get(k), frames, panels.get(0).area().region(), pieces, cubes);
                workers.forEach(slots.size(), (i, worker) -> slots.get(i).take(exposure, worker));
            }
        }
        workers.forEach(slots.size(), (i, worker) -> slots.get(i).finish(worker));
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
