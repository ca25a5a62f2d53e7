package org.flatcorr.measure.correlate;

import java.util.stream.IntStream;
import org.flatcorr.ramp.Blocks;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;

/** Reads strips of one region of ramps, with the signal rising and NaN at the converter's limits. For one thread. */
final class Lines {
    private static final float TOP = 65535;

    private final Region region;
    private float[] whole = new float[0];

    Lines(Region region) {
        this.region = region;
    }

    /** Puts {@code rows} rows of the region in {@code out}, from its row {@code y}; frames count from 1. */
    void read(Ramp ramp, int frame, int y, int rows, float[] out) {
        int stride = ramp.geometry().width();
        if (whole.length < rows * stride) {
            whole = new float[rows * stride];
        }
        Blocks.copy(ramp.rows(frame, region.y() + y, rows), whole);
        float sign = ramp.polarity() == Polarity.ASCENDING ? 1 : -1;
        boolean hasLimits = ramp.isUnsigned16();
        int width = region.width();
        for (int row = 0; row < rows; row++) {
            int from = row * stride + region.x();
            for (int x = 0; x < width; x++) {
                float value = whole[from + x];
                out[row * width + x] = hasLimits && (value == 0 || value == TOP) ? Float.NaN : sign * value;
            }
        }
    }

    /** The mean of the reference pixels at the ends of the rows last read, with the signal rising; 0 if none. */
    double referenceLevel(Ramp ramp, int rows) {
        Region active = ramp.geometry().active();
        int stride = ramp.geometry().width();
        double level = IntStream.range(0, stride)
                .filter(x -> x < active.x() - 1 || x > active.xEnd())
                .flatMap(x -> IntStream.range(0, rows).map(row -> row * stride + x))
                .mapToDouble(i -> whole[i])
                .filter(Double::isFinite)
                .average()
                .orElse(0);
        return ramp.polarity() == Polarity.ASCENDING ? level : -level;
    }
}
