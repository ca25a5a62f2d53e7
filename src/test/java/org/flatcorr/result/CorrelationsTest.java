package org.flatcorr.result;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Gaussian;
import org.junit.jupiter.api.Test;

class CorrelationsTest {
    private static final List<Quantity> PAIR = List.of(Quantities.NLIPC_H, Quantities.NLIPC_V);

    private static double significance(double correlation, Estimate h, Estimate v) {
        return new Correlations(PAIR, new double[][] {{1, correlation}, {correlation, 1}})
                .significance(quantity -> quantity.equals(Quantities.NLIPC_H) ? h : v, PAIR);
    }

    @Test
    void correlatedPullsCountForLessThanIndependentOnes() {
        Estimate three = new Estimate(0.3, 0.1);
        assertEquals(Gaussian.significance(18, 2), significance(0, three, three), 1e-9);
        assertEquals(Gaussian.significance(18 / 1.8, 2), significance(0.8, three, three), 1e-9);
    }

    @Test
    void aSystematicErrorCountsAndAHeldValueDoesNot() {
        assertEquals(2, significance(0, new Estimate(1, 0.3, 0.4), new Estimate(5, 0)), 1e-9);
    }

    @Test
    void aHeldMeanLeavesOnlyTheDifference() {
        assertEquals(2, significance(-1, new Estimate(7, 1), new Estimate(3, 1)), 1e-9);
    }
}
