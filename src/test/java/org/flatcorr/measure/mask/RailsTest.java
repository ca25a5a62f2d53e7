package org.flatcorr.measure.mask;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RailsTest {
    @ParameterizedTest
    @ValueSource(ints = {1, -1, 2, -7, 8, -8, 300, 20_000, -32_767})
    void aPlaneIsLoweredAsEachOfItsCountsWouldBe(int shift) {
        short[] plane = new short[1 << 16];
        for (int i = 0; i < plane.length; i++) {
            plane[i] = (short) i;
        }
        short[] shifts = new short[plane.length];
        Arrays.fill(shifts, (short) shift);

        Rails.lower(plane, shifts, Math.abs(shift), new short[plane.length]);

        for (int i = 0; i < plane.length; i++) {
            assertEquals(Rails.lowered((short) i, shift), plane[i]);
        }
    }
}
