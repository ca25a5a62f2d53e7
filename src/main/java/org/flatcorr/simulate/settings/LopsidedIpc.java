package org.flatcorr.simulate.settings;

import java.util.Arrays;
import java.util.Optional;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.Kernel;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Syntax;
import org.flatcorr.simulate.text.KernelText;

/** An IPC kernel given coupling by coupling, split into the symmetric part that flats measure and the rest. */
public final class LopsidedIpc {
    private static final int SIDE = 3;
    private static final double STRONGEST_PERCENT = 10;

    /** Its values are fractions, and its centre is 0. */
    public static final Option<Kernel> KERNEL = Option.of(
            "ipc-kernel",
            Syntax.of("ROWS", LopsidedIpc::parse, LopsidedIpc::print),
            "In place of alpha: the share of a pixel's signal that appears at (x+dx, y+dy), in %, as 3 rows laid out as"
                    + " for bfe, with 0 in the centre: 0.1,1.2,0.1/1.5,0,1.7/0.1,1.4,0.2.");

    private LopsidedIpc() {}

    /** The mean couplings along x, along y and along the diagonals, if a kernel is given. */
    static Optional<Ipc> symmetric(OptionValues values) {
        return values.find(KERNEL)
                .map(kernel ->
                        new Ipc(kernel.mirrorAverage(1, 0), kernel.mirrorAverage(0, 1), kernel.mirrorAverage(1, 1)));
    }

    /** What the kernel has beyond {@link #symmetric}. It sums to 0. */
    public static Kernel rest(OptionValues values) {
        return values.find(KERNEL)
                .map(kernel -> Kernel.of(1, (dx, dy) -> kernel.at(dx, dy) - kernel.mirrorAverage(dx, dy)))
                .orElse(Kernel.ZERO);
    }

    private static Kernel parse(String text) {
        double[][] rows = Arrays.stream(text.split("[/;]", -1))
                .map(row -> Arrays.stream(row.split(",", -1))
                        .mapToDouble(value -> Syntax.parseReal(value, -STRONGEST_PERCENT, STRONGEST_PERCENT))
                        .toArray())
                .toArray(double[][]::new);
        if (rows.length != SIDE || Arrays.stream(rows).anyMatch(row -> row.length != SIDE) || rows[1][1] != 0) {
            throw new IllegalArgumentException("expected 3 rows of 3 values, with 0 in the centre");
        }
        return Kernel.ofRows(rows).times(Detector.PERCENT);
    }

    private static String print(Kernel kernel) {
        return KernelText.rows(kernel, Detector.PERCENT);
    }
}
