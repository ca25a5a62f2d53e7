package org.flatcorr.measure.linearity;

import java.util.List;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Region;

/**
 * What is read to measure the linearity.
 *
 * @param unlit the exposures that give the bias: the darks, or else the start of the faintest flats
 * @param hasDarks whether those are darks
 * @param region the light-sensitive pixels that are fitted
 * @param referenced whether the drift of the reference pixels is subtracted
 */
public record LinearityPlan(
        List<ChosenFrames> flats,
        List<ChosenFrames> unlit,
        boolean hasDarks,
        Region region,
        PixelMask mask,
        boolean referenced) {
    public Geometry geometry() {
        return flats.get(0).ramp().geometry();
    }

    /** 1 if the stored values rise with charge, and −1 if they fall. */
    public int sign() {
        return flats.get(0).ramp().polarity() == Polarity.ASCENDING ? 1 : -1;
    }

    /** The most frames that are read of one flat. */
    public int longest() {
        return flats.stream().mapToInt(flat -> flat.frames().length).max().orElseThrow();
    }

    /** The same with other flats, and the same source of the bias. */
    public LinearityPlan withFlats(List<ChosenFrames> others) {
        return new LinearityPlan(others, unlit, hasDarks, region, mask, referenced);
    }

    public BlockReader newReader() {
        return new BlockReader(geometry(), referenced);
    }
}
