package org.flatcorr.io.corrected;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.OptionalDouble;
import org.flatcorr.io.read.detect.Inspection;
import org.flatcorr.io.read.frame.SettledBy;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.ramp.Blocks;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.PixelSource;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.ramp.Stated;
import org.junit.jupiter.api.Test;

class RuledOutPixelsTest {
    /** The stored rows have a reference output of two columns in front of the array's three. */
    @Test
    void theGuideWindowAndFlaggedPixelsHaveNoValue() {
        PixelSource source = (plane, y, rows, out) -> Arrays.fill(out, 0, 3 * rows, (float) plane);
        Ramp ramp = new Ramp(
                "ramp",
                "made up",
                Geometry.of(3, 3, 0, Geometry.Axis.X, 1),
                ReadPattern.even(2),
                OptionalDouble.empty(),
                Polarity.ASCENDING,
                Stated.NOTHING,
                source);
        SettledBy any = SettledBy.DEFAULT;
        Inspection inspection = new Inspection(
                ramp,
                5,
                2,
                0,
                Optional.of(new Region(3, 1, 2, 1)),
                () -> BitSet.valueOf(new long[] {1 << 12}),
                any,
                any,
                any,
                any,
                any);
        float[] rows = new float[6];
        Blocks.copy(RuledOutPixels.undefinedIn(ramp, inspection).rows(2, 1, 2), rows);
        assertArrayEquals(new float[] {1, Float.NaN, Float.NaN, Float.NaN, 1, 1}, rows);
    }
}
