package org.flatcorr.analysis.calibration;

/**
 * Where each pixel's signal starts, in raw DN.
 *
 * @param typical stands in where a pixel's own value is not known
 * @param sign 1 if raw values rise with charge, and −1 if they fall
 */
public record PixelBias(LevelAt own, double typical, int sign) {
    /** For data whose reset level is already subtracted, and which rise with charge. */
    public static final PixelBias SUBTRACTED = new PixelBias((x, y) -> 0, 0, 1);

    /** The value of each pixel. */
    @FunctionalInterface
    public interface LevelAt {
        /** NaN where it is not known. */
        double at(int x, int y);
    }

    public boolean isKnown(int x, int y) {
        return Double.isFinite(own.at(x, y));
    }

    public double at(int x, int y) {
        double level = own.at(x, y);
        return Double.isFinite(level) ? level : typical;
    }
}
