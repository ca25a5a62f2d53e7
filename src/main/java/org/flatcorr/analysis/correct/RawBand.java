package org.flatcorr.analysis.correct;

import java.util.stream.IntStream;
import org.flatcorr.ramp.Blocks;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;

/**
 * One band of rows of a ramp, read a frame at a time, with values that rise with the charge. A value at a limit of a
 * 16-bit converter becomes +∞, since it says nothing of the charge but that the pixel is saturated.
 */
final class RawBand {
    static final float TOP = 65535;

    private final Ramp ramp;
    private final Region band;
    private final float[] stored;

    /** Whether 0 is a limit. It is not in a ramp from which the first frame or the bias was subtracted. */
    private final boolean zeroIsLimit;

    /** For the light-sensitive pixels {@code band}. */
    RawBand(Ramp ramp, Region band, boolean zeroIsLimit) {
        this.ramp = ramp;
        this.band = band;
        this.zeroIsLimit = zeroIsLimit;
        stored = new float[ramp.geometry().width() * band.height()];
    }

    /** Whether the pixels of a ramp start above 0, as those of a raw ramp do. It looks at the middle row. */
    static boolean hasBias(Ramp ramp, int firstFrame) {
        float[] row = new float[ramp.geometry().width()];
        Blocks.copy(ramp.rows(firstFrame, ramp.geometry().height() / 2, 1), row);
        return 10 * IntStream.range(0, row.length).filter(x -> row[x] <= 0).count() < row.length;
    }

    Region region() {
        return band;
    }

    /** Fills {@code out} with the band's rows of one frame. */
    void read(int frame, float[][] out) {
        Blocks.copy(ramp.rows(frame, band.y(), band.height()), stored);
        float sign = ramp.polarity() == Polarity.ASCENDING ? 1 : -1;
        float offset = sign > 0 ? 0 : TOP;
        float bottom = zeroIsLimit ? 0 : TOP;
        for (int y = 0; y < band.height(); y++) {
            float[] row = out[y];
            System.arraycopy(stored, y * ramp.geometry().width() + band.x(), row, 0, row.length);
            for (int x = 0; x < row.length; x++) {
                float value = row[x];
                row[x] = value == TOP || value == bottom ? Float.POSITIVE_INFINITY : offset + sign * value;
            }
        }
    }
}
