package org.flatcorr.analysis.reset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import org.flatcorr.base.PerWorker;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Workers;
import org.flatcorr.fit.reset.ShareFit;
import org.flatcorr.measure.reset.ResetLattice;
import org.flatcorr.measure.reset.SiteBlocks;
import org.flatcorr.measure.reset.SiteProbe;
import org.flatcorr.measure.reset.SiteSums;
import org.flatcorr.measure.reset.UnusablePixels;
import org.flatcorr.measure.survey.Notices;
import org.flatcorr.model.Lag;
import org.flatcorr.result.SuperPixel;
import org.flatcorr.result.quantity.ResetQuantities;
import org.flatcorr.result.section.reset.ResetExposures;
import org.flatcorr.result.section.reset.ShareSet;
import org.flatcorr.result.section.reset.SharesByLevel;
import org.flatcorr.result.section.reset.SiteTally;
import org.flatcorr.stats.WeightedMean;

/**
 * Measures the exposures one after another, and keeps only their pooled sums, so that memory does not grow with their
 * number. An exposure's weight is the size of its step, which weights its couplings by their inverse variance.
 */
final class ResetPass {
    /** Exposures of one level draw a warning if their IPCs differ by this many standard deviations. */
    private static final double APART_SIGMA = 4;

    /** An exposure that loses more than this share of its sites draws a warning. */
    private static final double MANY_LOST = 0.5;

    private final SiteBlocks blocks;
    private final Optional<FlatsReference> flats;
    private final Workers workers;
    private final PerWorker<SiteProbe> probes;
    private final Notices notices;
    private final List<String> faults;

    private final SiteSums pooled;
    private final long[] sites;
    private final IdentityHashMap<FoundGrids.Gridded, ResetExposures.GridRow> rows = new IdentityHashMap<>();
    private final List<SharesByLevel.StepLevel> levels = new ArrayList<>();

    /** For each exposure that cannot be used, {@code faults} gets the reason. */
    ResetPass(
            SiteBlocks blocks,
            UnusablePixels unusable,
            Optional<FlatsReference> flats,
            Workers workers,
            Notices notices,
            List<String> faults) {
        this.blocks = blocks;
        this.flats = flats;
        this.workers = workers;
        this.notices = notices;
        this.faults = faults;
        probes = new PerWorker<>(() -> new SiteProbe(blocks, unusable));
        pooled = new SiteSums(blocks);
        sites = new long[blocks.superPixels()];
    }

    void run(List<FoundGrids.Gridded> exposures, Progress progress) {
        int done = 0;
        List<List<FoundGrids.Gridded>> byLevel = FoundGrids.byLevel(exposures);
        for (List<FoundGrids.Gridded> level : byLevel) {
            SiteSums sums = new SiteSums(blocks);
            for (FoundGrids.Gridded exposure : level) {
                measure(exposure, sums);
                progress.report("Measuring", (double) ++done / exposures.size());
            }
            List<ResetExposures.GridRow> used = rows(level);
            if (!used.isEmpty()) {
                pooled.add(sums, 1);
                checkAgreement(used);
                if (byLevel.size() > 1) {
                    levels.add(new SharesByLevel.StepLevel(
                            signal(used), used.size(), ShareSet.of(new ShareFit(sums)::estimate)));
                }
            }
        }
    }

    private void measure(FoundGrids.Gridded exposure, SiteSums level) {
        ResetLattice lattice = exposure.lattice();
        String name = exposure.ramp().name();
        SiteSums sums = new SiteSums(blocks);
        SiteTally tally = SiteProbe.measure(exposure.ramp(), lattice, sums, probes, workers);
        if (tally.saturated() > MANY_LOST * tally.found()) {
            faults.add(name
                    + " has most of its reset pixels saturated, at a limit of the converter. Take a smaller step.");
            return;
        }
        if (tally.used() == 0) {
            faults.add(name + " has no reset pixel that can be used: " + tally.losses()
                    + ". Check that --darks and --bad-pixels do not hold the grid.");
            return;
        }
        if (tally.found() - tally.used() > MANY_LOST * tally.found()) {
            notices.warn(name + " keeps only " + tally.used() + " of its " + tally.found() + " reset pixels: "
                    + tally.losses() + ".");
        }
        flats.ifPresent(reference -> reference.straighten(sums, lattice.step() > 0));
        ShareFit fit = new ShareFit(sums);
        rows.put(
                exposure,
                new ResetExposures.GridRow(
                        name,
                        lattice.frames(),
                        new Lag(lattice.periodX(), lattice.periodY()),
                        new Lag(lattice.offsetX(), lattice.offsetY()),
                        Math.copySign(fit.signal(), lattice.step()),
                        tally,
                        fit.estimate(ResetQuantities.ALPHA)));
        level.add(sums, fit.signal());
        double[] counts = sums.counts();
        for (int block = 0; block < counts.length; block++) {
            sites[blocks.superPixel(block)] += (long) counts[block];
        }
    }

    private void checkAgreement(List<ResetExposures.GridRow> level) {
        if (WeightedMean.tension(
                        level.stream().map(ResetExposures.GridRow::alpha).toList())
                > APART_SIGMA) {
            Comparator<ResetExposures.GridRow> byAlpha =
                    Comparator.comparingDouble(row -> row.alpha().value());
            ResetExposures.GridRow low = Collections.min(level, byAlpha);
            ResetExposures.GridRow high = Collections.max(level, byAlpha);
            notices.warn("Exposures of one reset level disagree: the IPC is " + low.alpha() + "% in " + low.name()
                    + " and " + high.alpha() + "% in " + high.name()
                    + ". The errors do not hold that. Leave out the odd ones.");
        }
    }

    /** The step for which the pooled couplings of some exposures hold, if they change in proportion to it. In DN. */
    static double signal(List<ResetExposures.GridRow> rows) {
        return new WeightedMean(rows.stream()
                        .mapToDouble(row -> row.sites().used() * row.signal() * row.signal())
                        .toArray())
                .value(i -> rows.get(i).signal());
    }

    boolean used(FoundGrids.Gridded exposure) {
        return rows.containsKey(exposure);
    }

    /** The findings in those of some exposures that were used. */
    List<ResetExposures.GridRow> rows(List<FoundGrids.Gridded> exposures) {
        return exposures.stream().filter(this::used).map(rows::get).toList();
    }

    SiteSums pooled() {
        return pooled;
    }

    /** The levels, if there were several to measure. */
    List<SharesByLevel.StepLevel> levels() {
        return List.copyOf(levels);
    }

    /** Each super-pixel, with the sites that it had in all exposures together. */
    List<SuperPixel> superPixels() {
        return Arrays.stream(sites)
                .mapToObj(count -> new SuperPixel(count > 0 ? SuperPixel.OK : "no usable reset pixel", count))
                .toList();
    }
}
