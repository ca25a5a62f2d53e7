package org.flatcorr.measure.reset;

import java.util.Arrays;
import java.util.List;
import org.flatcorr.base.PerWorker;
import org.flatcorr.base.Workers;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.section.reset.SiteTally;

/**
 * Finds and measures the sites of an exposure, a band at a time. A peak is a pixel that stands out by half the step,
 * and a site is a peak with another one period away in its row and in its column.
 */
public final class SiteProbe {
    private final SiteBlocks blocks;
    private final UnusablePixels unusable;
    private final StepImage image = new StepImage();
    private final BandSites sites = new BandSites();
    private boolean[] peaks = new boolean[0];

    /** For each row of the image, the columns of its peaks. */
    private int[][] columns = new int[0][];

    /** The band's counts, as in {@link SiteTally}. */
    private int shifted;

    private int saturated;
    private int crowded;
    private int undefined;

    /** A probe for one thread, which keeps its scratch space from one exposure to the next. */
    public SiteProbe(SiteBlocks blocks, UnusablePixels unusable) {
        this.blocks = blocks;
        this.unusable = unusable;
    }

    /** Adds all sound sites of an exposure to {@code sums}, and tells what became of the others. */
    public static SiteTally measure(
            Ramp ramp, ResetLattice lattice, SiteSums sums, PerWorker<SiteProbe> probes, Workers workers) {
        List<Region> bands = sums.blocks().bands();
        SiteTally[] tallies = new SiteTally[bands.size()];
        workers.forEach(
                bands.size(),
                (band, worker) -> tallies[band] = probes.of(worker).measure(ramp, lattice, bands.get(band), sums));
        return Arrays.stream(tallies).reduce(SiteTally::plus).orElseThrow();
    }

    private SiteTally measure(Ramp ramp, ResetLattice lattice, Region band, SiteSums sums) {
        int margin = lattice.periodY() + 1;
        Region area = blocks.region()
                .intersect(new Region(band.x(), band.y() - margin, band.width(), band.height() + 2 * margin));
        image.read(ramp, lattice.frames(), area, (float) Math.signum(lattice.step()));
        findPeaks((float) Math.abs(lattice.step() / 2));
        unusable.blank(image);
        SitePatch patch = new SitePatch(image, lattice);
        sites.clear();
        shifted = 0;
        saturated = 0;
        crowded = 0;
        undefined = 0;
        for (int y = band.y(); y < band.yEnd(); y++) {
            for (int x : columns[y - area.y()]) {
                examine(x, y, lattice, patch);
            }
        }
        int used = sites.addSoundTo(sums, Math.abs(lattice.step()));
        return new SiteTally(used, saturated, crowded, undefined, sites.count() - used, shifted);
    }

    private void examine(int x, int y, ResetLattice lattice, SitePatch patch) {
        if (!isSite(x, y, lattice)) {
            return;
        }
        shifted += lattice.isInPhase(x, y) ? 0 : 1;
        if (image.isAtRail(x, y) || image.end(x, y) == lattice.ceiling()) {
            saturated++;
        } else if (peaksAround(x, y, patch.clearanceX(), patch.clearanceY()) > 1) {
            crowded++;
        } else if (!sites.add(patch, image.index(x, y), blocks.at(x, y), blocks.isInsideChannel(x, y))) {
            undefined++;
        }
    }

    private void findPeaks(float threshold) {
        Region area = image.area();
        peaks = peaks.length < image.size() ? new boolean[image.size()] : peaks;
        Arrays.fill(peaks, false);
        columns = new int[area.height()][];
        int[] found = new int[area.width()];
        for (int row = 0; row < area.height(); row++) {
            columns[row] = Arrays.copyOf(found, image.above(area.y() + row, threshold, found));
            mark(image.index(0, area.y() + row), columns[row]);
        }
    }

    private void mark(int rowStart, int[] found) {
        for (int x : found) {
            peaks[rowStart + x] = true;
        }
    }

    private boolean isSite(int x, int y, ResetLattice lattice) {
        return (isPeak(x - lattice.periodX(), y) || isPeak(x + lattice.periodX(), y))
                && (isPeak(x, y - lattice.periodY()) || isPeak(x, y + lattice.periodY()));
    }

    private boolean isPeak(int x, int y) {
        return image.area().contains(x, y) && peaks[image.index(x, y)];
    }

    private int peaksAround(int x, int y, int alongX, int alongY) {
        Region area = image.area();
        int count = 0;
        for (int row = Math.max(area.y(), y - alongY); row <= Math.min(area.yEnd() - 1, y + alongY); row++) {
            if (columns[row - area.y()].length > 0) {
                int middle = image.index(x, row);
                for (int index = middle - alongX; index <= middle + alongX; index++) {
                    count += peaks[index] ? 1 : 0;
                }
            }
        }
        return count;
    }
}
