package org.flatcorr.analysis.reset;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Text;
import org.flatcorr.base.Workers;
import org.flatcorr.measure.reset.LatticeSearch;
import org.flatcorr.measure.reset.ResetLattice;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;

/** The first look at the exposures: which of them have a grid that can be measured, and which share a reset level. */
final class FoundGrids {
    /** Steps within this fraction of each other are one level. A sample gives a step far better than that. */
    private static final double SAME_LEVEL = 0.03;

    /** An exposure and its grid. */
    record Gridded(Ramp ramp, ResetLattice lattice) {
        /** The same for the opposite polarity. The new ramp shares the pixels, and need not be closed. */
        Gridded inverted() {
            Polarity other = ramp.polarity() == Polarity.ASCENDING ? Polarity.DESCENDING : Polarity.ASCENDING;
            return new Gridded(
                    new Ramp(
                            ramp.name(),
                            ramp.layout(),
                            ramp.geometry(),
                            ramp.pattern(),
                            ramp.frameTime(),
                            other,
                            ramp.stated(),
                            ramp.pixels()),
                    lattice.inverted());
        }
    }

    private FoundGrids() {}

    /** The exposures that can be measured, in their order. For each of the others, {@code faults} gets the reason. */
    static List<Gridded> of(List<Ramp> ramps, Region region, List<String> faults, Workers workers, Progress progress) {
        AtomicReferenceArray<Optional<ResetLattice>> lattices = new AtomicReferenceArray<>(ramps.size());
        AtomicInteger done = new AtomicInteger();
        workers.forEach(ramps.size(), (i, worker) -> {
            lattices.set(i, LatticeSearch.find(ramps.get(i), region, progress));
            progress.report("Finding the grid", (double) done.incrementAndGet() / ramps.size());
        });
        List<Gridded> found = new ArrayList<>();
        for (int i = 0; i < ramps.size(); i++) {
            Optional<String> fault = fault(lattices.get(i));
            if (fault.isPresent()) {
                faults.add(ramps.get(i).name() + " " + fault.get());
            } else {
                found.add(new Gridded(ramps.get(i), lattices.get(i).orElseThrow()));
            }
        }
        return found;
    }

    private static Optional<String> fault(Optional<ResetLattice> found) {
        if (found.isEmpty()) {
            return Optional.of(
                    "shows no grid of reset pixels: no evenly spaced single pixels step between two of its frames."
                            + " Give exposures with a read before and after a single-pixel reset, and any darks with --darks.");
        }
        ResetLattice lattice = found.get();
        if (Math.min(lattice.periodX(), lattice.periodY()) < ResetLattice.SHORTEST_PERIOD) {
            return Optional.of(Text.format(
                    "has a reset grid of %dx%d, which leaves no pixels for the background. Space the reset pixels at least %d apart.",
                    lattice.periodX(), lattice.periodY(), ResetLattice.SHORTEST_PERIOD));
        }
        if (Math.abs(lattice.step()) < ResetLattice.FAINTEST * lattice.noise()) {
            return Optional.of(Text.format(
                    "has a reset step of only %.3g DN, in noise of %.3g DN. Take steps of at least %.0f times the noise.",
                    Math.abs(lattice.step()), lattice.noise(), ResetLattice.FAINTEST));
        }
        return Optional.empty();
    }

    /** The exposures with the polarity for which their largest step adds charge. */
    static List<Gridded> withLargestStepRising(List<Gridded> all) {
        DoubleSummaryStatistics steps = steps(all);
        return -steps.getMin() > (1 + SAME_LEVEL) * steps.getMax()
                ? all.stream().map(Gridded::inverted).toList()
                : all;
    }

    static DoubleSummaryStatistics steps(List<Gridded> all) {
        return all.stream().mapToDouble(one -> one.lattice.step()).summaryStatistics();
    }

    /** The exposures by reset level, in rising order of the step. */
    static List<List<Gridded>> byLevel(List<Gridded> all) {
        List<List<Gridded>> levels = new ArrayList<>();
        double last = Double.NaN;
        for (Gridded one : all.stream()
                .sorted(Comparator.comparingDouble(each -> each.lattice.step()))
                .toList()) {
            if (!(Math.abs(one.lattice.step() / last - 1) <= SAME_LEVEL)) {
                levels.add(new ArrayList<>());
                last = one.lattice.step();
            }
            levels.get(levels.size() - 1).add(one);
        }
        return levels;
    }
}
