package org.flatcorr.measure.correlate;

import java.util.Arrays;
import java.util.List;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Workers;
import org.flatcorr.measure.tile.BandPass;
import org.flatcorr.measure.tile.StripReader;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Region;

/**
 * The one mask that serves all exposures and frames of a correlation. It leaves out the user's bad pixels, and those
 * that the {@link FlawFinder} finds with their eight neighbours, which IPC reaches. It does not depend on the frames
 * that are correlated.
 */
final class CommonMask {
    private final List<Region> bands;
    private final List<boolean[]> flawed;
    private final PixelMask userMask;

    private CommonMask(List<Region> bands, List<boolean[]> flawed, PixelMask userMask) {
        this.bands = bands;
        this.flawed = flawed;
        this.userMask = userMask;
    }

    /** Makes the mask in one pass over the bands, which together are the plan's region. */
    static CommonMask of(
            Exposures exposures, CorrelationPlan plan, List<Region> bands, Workers workers, Progress progress) {
        List<boolean[]> flawed = BandPass.run(
                "Masking",
                bands,
                () -> {
                    StripReader reader = StripReader.maskingLimits();
                    return band -> FlawFinder.find(exposures, plan, band, reader, progress);
                },
                workers,
                progress);
        return new CommonMask(bands, flawed, exposures.mask());
    }

    /** For each pixel of one of the bands, row after row: whether it is left out. */
    boolean[] in(Region band) {
        boolean[] masked = new boolean[band.width() * band.height()];
        for (int row = 0; row < band.height(); row++) {
            for (int column = 0; column < band.width(); column++) {
                masked[row * band.width() + column] = userMask.isBad(band.x() + column, band.y() + row);
            }
        }
        // A flaw in the nearest row of another band has neighbours in this one.
        for (int other = 0; other < bands.size(); other++) {
            Region owner = bands.get(other);
            for (int y = Math.max(owner.y(), band.y() - 1); y < Math.min(owner.yEnd(), band.yEnd() + 1); y++) {
                boolean[] flaws = flawed.get(other);
                for (int column = 0; column < band.width(); column++) {
                    if (flaws[(y - owner.y()) * band.width() + column]) {
                        maskAround(column, y - band.y(), band, masked);
                    }
                }
            }
        }
        return masked;
    }

    /** Masks what the band has of the 3×3 pixels round a place, which is counted from the band's corner. */
    private static void maskAround(int column, int row, Region band, boolean[] masked) {
        int width = band.width();
        for (int near = Math.max(0, row - 1); near <= Math.min(band.height() - 1, row + 1); near++) {
            Arrays.fill(
                    masked, near * width + Math.max(0, column - 1), near * width + Math.min(width, column + 2), true);
        }
    }
}
