package org.flatcorr.analysis.correct;

import java.util.Optional;
import org.flatcorr.base.Rows;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.Kernel;
import org.flatcorr.ramp.RowFilter;

/**
 * Undoes the IPC in one band of rows, for one thread: Q = K⁻¹ ⋆ (S − K′ ⋆ S²/2).
 *
 * <p>The second term is the non-linear IPC. Two pixels couple as at their mean charge, which in a flat is the
 * K + K′·Q̄ of Hirata &amp; Choi 2020, eq. 10.
 */
final class IpcRemoval {
    /** For α = 2%, K⁻¹ is under 2·10⁻⁶ beyond this. */
    private static final int RADIUS = 3;

    /** The rows that have a say in a pixel's correction. */
    static final int REACH = RADIUS + 1;

    private final RowFilter inverse;
    private final Optional<RowFilter> nonLinear;
    private final float[][] spare;
    private final float[] row;

    /** For K′ per DN. */
    IpcRemoval(Ipc ipc, Kernel nonLinear, int width, int rows) {
        inverse = new RowFilter(ipc.inverse(RADIUS), width);
        this.nonLinear = Optional.of(nonLinear)
                .filter(kernel -> kernel.largestMagnitude() > 0)
                .map(kernel -> new RowFilter(kernel.times(0.5), width));
        spare = new float[rows][width];
        row = new float[width];
    }

    /** Corrects the signal in place. */
    void apply(float[][] signal) {
        if (nonLinear.isPresent()) {
            for (int y = 0; y < signal.length; y++) {
                Rows.multiply(spare[y], signal[y], signal[y], row.length);
            }
            for (int y = 0; y < signal.length; y++) {
                nonLinear.get().row(spare, y, row);
                Rows.add(signal[y], -1, row, row.length);
            }
        }
        for (int y = 0; y < signal.length; y++) {
            System.arraycopy(signal[y], 0, spare[y], 0, row.length);
        }
        for (int y = 0; y < signal.length; y++) {
            inverse.row(spare, y, signal[y]);
        }
    }
}
