package org.flatcorr.fit.ramp;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.flatcorr.base.Workers;
import org.flatcorr.fit.response.Response;
import org.flatcorr.fit.tiles.TileSelection;
import org.flatcorr.result.section.ResponseCurve;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Vectors;

/** Tabulates the fitted curves as electrons against DN, for the result's {@link ResponseCurve}. */
final class ResponseTables {
    /** A curve is followed this fraction beyond its last frame, so that noise alone does not cut it short. */
    private static final double OVERRUN = 0.01;

    private ResponseTables() {}

    /**
     * The table up to {@code signalMax}.
     *
     * @param gain the detector's, with the error that the statistics alone give it
     */
    static ResponseCurve of(
            RampSolution solution, CurveValues values, Estimate gain, double signalMax, Workers workers) {
        RampCurves curves = solution.curves();
        TileSelection selection = solution.selection();
        double[] signal = ResponseCurve.signals(signalMax);
        double reach = curves.flats(curves.furthestLevel(), curves.detector()).reach();

        int[] good = selection.goodSuperPixels();
        Table[] tables = new Table[good.length];
        workers.forEach(
                good.length,
                (i, worker) -> tables[i] =
                        Table.of(meanCurve(curves, selection.good(good[i])), signal, reach * (1 + OVERRUN)));
        Table mean = Table.mean(List.of(tables));
        double[][] superPixels =
                new double[curves.response().isFlexible() ? selection.superPixels() : 0][signal.length];
        for (int superPixel = 0; superPixel < superPixels.length; superPixel++) {
            Arrays.fill(superPixels[superPixel], Double.NaN);
            int found = Arrays.binarySearch(good, superPixel);
            superPixels[superPixel] = found < 0 ? superPixels[superPixel] : tables[found].linear;
        }

        double[] ofLinear = values.variances((curve, p) -> inElectrons(solution, p, Table.whole(curve, signal).linear));
        double[] ofSlope = values.variances((curve, p) -> inElectrons(solution, p, Table.whole(curve, signal).slope));
        UnseenStart unseen = values.unseenStart();
        for (int i = 0; i < signal.length; i++) {
            ofLinear[i] += Math.pow(gain.value() * unseen.ofLinearSignal(signal[i]), 2);
            ofSlope[i] += Math.pow(gain.value() * unseen.ofLocalGain(signal[i]), 2);
        }
        return new ResponseCurve(
                curves.response().isFlexible(),
                unseen.firstSignal(),
                signal,
                estimates(mean.linear, gain, ofLinear),
                estimates(mean.slope, gain, ofSlope),
                superPixels);
    }

    /**
     * A curve's inverse at some signals S; NaN beyond its range.
     *
     * @param linear L, the signal of a linear detector
     * @param slope dL/dS
     */
    private record Table(double[] linear, double[] slope) {
        static Table whole(Response curve, double[] signal) {
            return of(curve, signal, Double.POSITIVE_INFINITY);
        }

        static Table of(Response curve, double[] signal, double reach) {
            Table table = new Table(new double[signal.length], new double[signal.length]);
            double atReset = curve.slope(0);
            double u = 0;
            double slope = atReset;
            for (int i = 0; i < signal.length; i++) {
                u = i == 0 ? 0 : curve.exposure(signal[i], u + (signal[i] - signal[i - 1]) / slope);
                u = u <= reach ? u : Double.NaN;
                slope = curve.slope(u);
                table.linear[i] = atReset * u;
                table.slope[i] = atReset / slope;
            }
            return table;
        }

        /**
         * The mean at equal signal. Changes are averaged, so that no jump arises where a dim super-pixel's curve ends.
         */
        static Table mean(List<Table> tables) {
            int size = tables.get(0).linear.length;
            Table mean = new Table(new double[size], new double[size]);
            double[] slopes = meanOfKnown(tables, Table::slope, false);
            double[] slopeChanges = meanOfKnown(tables, Table::slope, true);
            double[] rises = meanOfKnown(tables, Table::linear, true);
            mean.slope[0] = 1;
            for (int i = 1; i < size; i++) {
                mean.slope[i] = mean.slope[i - 1] + slopeChanges[i];
                // The super-pixels that are left may be steeper or flatter than all were.
                mean.linear[i] = mean.linear[i - 1] + mean.slope[i] / slopes[i] * rises[i];
            }
            return mean;
        }

        /** At each signal but the first, the mean of a column's finite values, or of their {@code changes} from the one before. */
        private static double[] meanOfKnown(List<Table> tables, Function<Table, double[]> column, boolean changes) {
            double[] sums = new double[tables.get(0).linear.length];
            int[] counts = new int[sums.length];
            for (Table table : tables) {
                double[] values = column.apply(table);
                for (int i = 1; i < sums.length; i++) {
                    double value = changes ? values[i] - values[i - 1] : values[i];
                    if (Double.isFinite(value)) {
                        sums[i] += value;
                        counts[i]++;
                    }
                }
            }
            Arrays.setAll(sums, i -> sums[i] / counts[i]);
            return sums;
        }
    }

    private static Response meanCurve(RampCurves curves, int[] tiles) {
        Response mean = curves.detector().times(0);
        for (int tile : tiles) {
            mean = mean.plus(curves.of(tile).coefficients(), 1.0 / tiles.length);
        }
        return mean;
    }

    private static double[] inElectrons(RampSolution solution, double[] parameters, double[] inDn) {
        return Vectors.scaled(inDn, 1 / solution.model().parameters().inverseGain(parameters));
    }

    private static List<Estimate> estimates(double[] inDn, Estimate gain, double[] variances) {
        return IntStream.range(0, inDn.length)
                .mapToObj(i -> new Estimate(
                        inDn[i] * gain.value(), Math.sqrt(Math.pow(inDn[i] * gain.error(), 2) + variances[i])))
                .toList();
    }
}
