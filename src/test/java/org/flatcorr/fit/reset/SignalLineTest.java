package org.flatcorr.fit.reset;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import org.flatcorr.stats.Estimate;
import org.junit.jupiter.api.Test;

class SignalLineTest {
    private static final double[] SIGNALS = {1e4, 2e4, 3e4};

    @Test
    void aStraightLineHasThePropagatedErrors() {
        SignalLine line = SignalLine.through(SIGNALS, values(1.1, 1.2, 1.3));
        assertEquals(1, line.atZero().value(), 1e-12);
        assertEquals(0.01 * Math.sqrt(7 / 3.0), line.atZero().error(), 1e-12);
        assertEquals(0.1, line.slope().value(), 1e-12);
        assertEquals(0.01 / Math.sqrt(2), line.slope().error(), 1e-12);
        assertFalse(line.isBent());
    }

    /** The residuals are −5, 10 and −5 errors, so χ² is 150. */
    @Test
    void aBendWidensThem() {
        SignalLine line = SignalLine.through(SIGNALS, values(1.1, 1.35, 1.3));
        assertTrue(line.isBent());
        assertEquals(0.01 * Math.sqrt(75), line.slope().error(), 1e-12);
    }

    private static List<Estimate> values(double... values) {
        return Arrays.stream(values)
                .mapToObj(value -> new Estimate(value, 0.01))
                .toList();
    }
}
