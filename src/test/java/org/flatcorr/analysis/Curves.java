package org.flatcorr.analysis;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.DoubleUnaryOperator;

/** Response tables for the simulator that no low-order polynomial follows. */
final class Curves {
    /** Like a real H4RG's: a quick fall of the slope near the reset, a plateau, and a roll-off towards full well. */
    static final DoubleUnaryOperator KNEE = linear -> 1
            - 0.05 * (1 - Math.exp(-linear / 4000))
            - 1.5e-6 * linear
            - 0.25 / (1 + Math.exp((52_000 - linear) / 4000));

    /** A slope that rises at first, and has a bump half-way up. */
    static final DoubleUnaryOperator BUMP = linear -> 1
            - 2e-6 * linear
            + 0.03 * (1 - Math.exp(-linear / 6000))
            + 0.02 * Math.exp(-Math.pow((linear - 18_000) / 4000, 2));

    private static final int ROW = 250;
    private static final int LAST = 70_000;

    private Curves() {}

    /** Writes the curve that has this slope against linear DN, and gives the simulator's option for it. */
    static String option(DoubleUnaryOperator slope, Path folder) throws IOException {
        StringBuilder table = new StringBuilder("linear_dn,measured_dn\n");
        double measured = 0;
        for (int linear = 0; linear <= LAST; linear++) {
            if (linear % ROW == 0) {
                table.append(linear).append(',').append(measured).append('\n');
            }
            measured += slope.applyAsDouble(linear + 0.5);
        }
        return " response=" + Files.writeString(Files.createTempFile(folder, "response", ".csv"), table);
    }
}
