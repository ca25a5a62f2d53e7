package org.flatcorr.measure.correlate;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Workers;
import org.flatcorr.measure.tile.BandPass;
import org.flatcorr.measure.tile.StripReader;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Region;

/**
 * The one mask that serves all exposures and frames of a correlation. It leaves out the user's bad pixels, those that
 * the {@link FlawFinder} finds with their eight neighbours, which IPC reaches, and the {@link EventHalos}. It does not
 * depend on the frames that are correlated.
 */
final class CommonMask {
    private final List<Region> bands;
    private final List<byte[]> flawed;
    private final EventHalos halos;
    private final PixelMask userMask;

    private CommonMask(List<Region> bands, List<byte[]> flawed, EventHalos halos, PixelMask userMask) {
        this.bands = bands;
        this.flawed = flawed;
        this.halos = halos;
        this.userMask = userMask;
    }

    /** Makes the mask in one pass over the bands, which together are the plan's region. */
    static CommonMask of(
            Exposures exposures, CorrelationPlan plan, List<Region> bands, Workers workers, Progress progress) {
        List<FlawFinder.BandFlaws> found = BandPass.run(
                "Masking",
                bands,
                () -> {
                    StripReader reader = StripReader.maskingLimits();
                    return band -> FlawFinder.find(exposures, plan, band, reader, progress);
                },
                workers,
                progress);
        return new CommonMask(
                bands,
                found.stream().map(FlawFinder.BandFlaws::flaws).toList(),
                new EventHalos(
                        found.stream().flatMap(band -> band.seeds().stream()).toList(), plan, progress),
                exposures.mask());
    }

    /** For each pixel of one of the bands, row after row: the bits of its {@link PixelFlaw}s, or 0 if it is used. */
    byte[] in(Region band) {
        byte[] mask = flawed.get(bands.indexOf(band)).clone();
        for (int row = 0; row < band.height(); row++) {
            for (int column = 0; column < band.width(); column++) {
                if (userMask.isBad(band.x() + column, band.y() + row)) {
                    mask[row * band.width() + column] |= PixelFlaw.LISTED.bit();
                }
                if (halos.covers(band.x() + column, band.y() + row)) {
                    mask[row * band.width() + column] |= PixelFlaw.HALO.bit();
                }
            }
        }
        // A flaw in the nearest row of another band has neighbours in this one.
        for (int other = 0; other < bands.size(); other++) {
            Region owner = bands.get(other);
            for (int y = Math.max(owner.y(), band.y() - 1); y < Math.min(owner.yEnd(), band.yEnd() + 1); y++) {
                byte[] flaws = flawed.get(other);
                for (int column = 0; column < band.width(); column++) {
                    if (flaws[(y - owner.y()) * band.width() + column] != 0) {
                        maskAround(column, y - band.y(), band, mask);
                    }
                }
            }
        }
        return mask;
    }

    /** The number of a mask's pixels that count under each flaw. */
    static Map<PixelFlaw, Integer> tally(byte[] mask) {
        int[] counts = new int[1 << PixelFlaw.values().length];
        for (byte flaws : mask) {
            counts[flaws]++;
        }
        Map<PixelFlaw, Integer> tally = new EnumMap<>(PixelFlaw.class);
        for (int flaws = 1; flaws < counts.length; flaws++) {
            tally.merge(PixelFlaw.first((byte) flaws), counts[flaws], Integer::sum);
        }
        return tally;
    }

    /** Masks what the band has of the 3×3 pixels round a place, which is counted from the band's corner. */
    private static void maskAround(int column, int row, Region band, byte[] mask) {
        for (int y = Math.max(0, row - 1); y <= Math.min(band.height() - 1, row + 1); y++) {
            for (int x = Math.max(0, column - 1); x <= Math.min(band.width() - 1, column + 1); x++) {
                mask[y * band.width() + x] |= PixelFlaw.NEIGHBOUR.bit();
            }
        }
    }
}
