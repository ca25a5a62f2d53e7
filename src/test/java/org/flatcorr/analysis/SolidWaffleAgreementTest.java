package org.flatcorr.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.flatcorr.SharedData;
import org.flatcorr.api.Request;
import org.flatcorr.api.Results;
import org.flatcorr.model.Lag;
import org.flatcorr.result.quantity.Quantities;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The first-order methods against solid-waffle's results for the same ramps, super-pixel by super-pixel. */
class SolidWaffleAgreementTest {
    /**
     * In the second super-pixel one of solid-waffle's quartiles falls between two integers, where its interpolation
     * adds the offset within a bin to a value that is not the bin's centre. That raises the last point of Method 2b by
     * 0.004, and its slope by this many ppm/e. FlatCorr does not copy the slip.
     */
    private static final double QUARTILE_SLIP = 0.077;

    @ParameterizedTest
    @ValueSource(strings = {"basic", "advanced"})
    void everySuperPixelAgrees(String fit) throws IOException {
        Path folder = SharedData.path("peer-ramps");
        Results ours = Request.of(List.of(folder.resolve("flat*.fits")), List.of(folder.resolve("dark*.fits")))
                .with("fit", fit)
                .with("model", "leading")
                .with("grid", "2x2")
                .with("frames", "3,11,13,21")
                .with("tests", "true")
                .run();
        List<double[]> rows = Files.readAllLines(folder.resolve(fit + "_summary.txt")).stream()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .map(line -> Arrays.stream(line.strip().split("\\s+", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toList();
        assertEquals(4, rows.size());
        for (double[] row : rows) {
            ToDoubleFunction<String> at =
                    key -> ours.get(key, (int) row[0], (int) row[1]).value();
            assertEquals(1, at.applyAsDouble("gain_raw") / row[3], 0.003);
            assertEquals(1, at.applyAsDouble("gain_ipc") / row[4], 0.003);
            assertEquals(1, at.applyAsDouble("gain") / row[5], 0.003);
            assertEquals(100 * row[6], at.applyAsDouble("alpha_h"), 0.02);
            assertEquals(100 * row[7], at.applyAsDouble("alpha_v"), 0.02);
            assertEquals(1, at.applyAsDouble("beta") / (1e6 * row[8]), 0.03);
            for (int i = 0; i < 25; i++) {
                // These tables hold the kernel at the opposite lag.
                Lag lag = Lag.MEASURED.get(24 - i);
                assertEquals(
                        1e6 * row[13 + i],
                        at.applyAsDouble(Quantities.IPNL.at(lag.dx(), lag.dy()).key()),
                        0.05);
            }
            if (fit.equals("advanced")) {
                double slip = row[0] == 1 && row[1] == 0 ? QUARTILE_SLIP : 0;
                assertEquals(1e6 * row[38], at.applyAsDouble("slope_2a"), 0.05);
                assertEquals(1e6 * row[39] - slip, at.applyAsDouble("slope_2b"), 0.05);
                assertEquals(1e6 * row[40], at.applyAsDouble("slope_3"), 0.05);
            }
        }
    }
}
