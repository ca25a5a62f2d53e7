package org.flatcorr.measure.ramp;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.flatcorr.measure.simd.LagTable;
import org.flatcorr.measure.simd.Residual;
import org.flatcorr.measure.tile.Rejection;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Lag;

/**
 * A {@link RampDesign} measured on one tile, in DN and in readout orientation, as for a single exposure.
 *
 * @param values the statistics, in the design's order
 * @param steps the mean signal of each step, less the reference level
 * @param samples the number of independent pixel ramps behind the values: pixels × (exposures − 1)
 * @param pairs the pixel pairs per sample: a {@link LagTable}, which {@link #pairsAt} reads
 * @param usable the number of pixels that are neither defective nor saturated, less those that jumps and halos cost an average contrast
 */
public record RampStatistics(
        Optional<Rejection> rejection, double[] values, double[] steps, double samples, double[] pairs, int usable) {

    static RampStatistics rejected(Rejection reason, int usable) {
        return new RampStatistics(Optional.of(reason), new double[0], new double[0], 0, new double[0], usable);
    }

    /** The same with something taken off each mean step, given by its index. */
    RampStatistics lessFromSteps(IntToDoubleFunction part) {
        double[] left = new double[steps.length];
        Arrays.setAll(left, j -> steps[j] - part.applyAsDouble(j));
        return new RampStatistics(rejection, values, left, samples, pairs, usable);
    }

    /** In a table like {@link #pairs}, the pairs at one lag of a kernel or of the baseline. */
    public static double pairsAt(double[] pairs, Lag lag) {
        return Math.abs(lag.dx()) > Kernel.MEASURED_RADIUS
                ? pairs[LagTable.baselineIndex(lag.dy())] / Residual.BOX
                : pairs[LagTable.index(lag.dx(), lag.dy())];
    }
}
