package org.flatcorr.analysis.diffusion;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Ipc;
import org.flatcorr.result.Column;
import org.flatcorr.result.Correlations;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.DiffusionQuantities;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Vectors;

/**
 * The covariance of those values of a characterization that set its flats' shot noise, for the detector and in each
 * super-pixel. The first is the scale from DN to electrons, as a relative error. The others are the {@link #OTHERS}, in
 * their printed units. See "Errors" in docs/diffusion.md.
 */
final class FlatErrors {
    static final List<Quantity> OTHERS = List.of(
            Quantities.ALPHA_H,
            Quantities.ALPHA_V,
            Quantities.ALPHA_D,
            DiffusionQuantities.PAIR_TILT,
            Quantities.NLIPC_H,
            Quantities.NLIPC_V,
            Quantities.SUM_A);

    static final int SIZE = 1 + OTHERS.size();

    private final Result result;

    /** In the order of the matrices; empty for what the fit does not have. */
    private final List<Optional<Column>> columns;

    private final RealMatrix ofDetector;
    private final boolean[] shared = new boolean[SIZE];

    /** How ln [K²](0,0) changes with each value. The gain is that factor over the variance per DN. */
    private final double[] slopes = new double[SIZE];

    /**
     * The correlations with the variance per DN in the place of the scale. Unlike the gain's, they hardly change when the
     * errors of the IPC do. So they serve a super-pixel too, and the result of another fit.
     */
    private final double[][] correlations;

    /** Those within a super-pixel, where what the maps share is given. */
    private final double[][] ownCorrelations;

    private final int superPixels;

    /**
     * Gathers the errors.
     *
     * @param standIn those of a ramp fit, whose correlations serve if this result stores none. They depend on the design
     *     of the fit far more than on the data.
     * @param isShared whether the maps were made with a quantity held at its mean over many super-pixels
     */
    FlatErrors(Result result, Ipc ipc, Optional<FlatErrors> standIn, Predicate<Quantity> isShared) {
        this.result = result;
        superPixels = result.goodSuperPixels();
        // The ramp fit's gain is extrapolated to the reset, and its charge per frame is not.
        Quantity scale = result.find(Quantities.SUM_A).isPresent() ? Quantities.CHARGE_PER_FRAME : Quantities.GAIN;
        columns = Stream.concat(Stream.of(scale), OTHERS.stream())
                .map(result::find)
                .toList();
        double unit = 4 * Detector.PERCENT / ipc.varianceFactor();
        slopes[1] = unit * (ipc.horizontal() - ipc.centre());
        slopes[2] = unit * (ipc.vertical() - ipc.centre());
        slopes[3] = 2 * unit * (ipc.diagonal() - ipc.centre());
        double[] errors = IntStream.range(0, SIZE)
                .mapToDouble(i -> ofDetector(i, Estimate::error))
                .toArray();
        Optional<Correlations> stored = result.section(Correlations.KIND)
                .filter(section -> section.quantities().contains(Quantities.CHARGE_PER_FRAME));
        if (stored.isPresent()) {
            List<Quantity> keys =
                    Stream.concat(Stream.of(scale), OTHERS.stream()).toList();
            ofDetector = scaled((i, j) -> stored.get().between(keys.get(i), keys.get(j)), errors);
            correlations =
                    Correlations.of(keys, withSlopes(ofDetector, -1).getData()).matrix();
        } else {
            correlations = given(
                    standIn.orElseThrow().correlations, i -> columns.get(i).isEmpty());
            ofDetector = covariance(correlations, errors);
        }
        for (int i = 1; i < SIZE; i++) {
            shared[i] = isShared.test(OTHERS.get(i - 1));
        }
        ownCorrelations = given(correlations, i -> shared[i]);
    }

    /**
     * The covariance of a mean over super-pixels, each given with its share. That of the detector-wide values holds 1/n
     * of the own noise of its n super-pixels, and a mean over fewer has more.
     */
    RealMatrix ofMean(Map<Integer, Double> shares) {
        double squares =
                shares.values().stream().mapToDouble(share -> share * share).sum();
        double beyond = Math.max(0, 1 - 1 / (superPixels * squares));
        RealMatrix sum = ofDetector;
        for (Map.Entry<Integer, Double> share : shares.entrySet()) {
            sum = sum.add(own(share.getKey()).scalarMultiply(beyond * share.getValue() * share.getValue()));
        }
        return sum;
    }

    /** That of the detector-wide values' systematic errors, whose signs are not known and so are taken as independent. */
    RealMatrix systematic() {
        return MatrixUtils.createRealDiagonalMatrix(IntStream.range(0, SIZE)
                .mapToDouble(i -> ofDetector(i, Estimate::systematic))
                .map(error -> Double.isNaN(error) ? 0 : error * error)
                .toArray());
    }

    /** Whether the fit estimated systematic errors. */
    boolean hasSystematic() {
        return result.columns().stream()
                .anyMatch(column -> !Double.isNaN(column.detector().systematic()));
    }

    /** The covariance of a super-pixel's own noise: that part of its errors which averages down over the detector. */
    private RealMatrix own(int superPixel) {
        return covariance(
                ownCorrelations,
                IntStream.range(0, SIZE)
                        .mapToDouble(i -> shared[i] || superPixels == 1 ? 0 : ownError(i, superPixel))
                        .toArray());
    }

    /** Of n super-pixels, each has the variance common + own, and their mean common + own/n. */
    private double ownError(int index, int superPixel) {
        double whole = ofDetector(index, Estimate::error);
        double ofMap = columns.get(index)
                .filter(Column::hasErrors)
                .map(column -> column.errors()[superPixel] / (index == 0 ? column.values()[superPixel] : 1))
                .filter(Double::isFinite)
                .orElse(whole * Math.sqrt(superPixels));
        return Math.sqrt(Math.max(0, ofMap * ofMap - whole * whole) * superPixels / (superPixels - 1));
    }

    private double ofDetector(int index, ToDoubleFunction<Estimate> error) {
        return columns.get(index)
                .map(Column::detector)
                .map(whole -> error.applyAsDouble(whole) / (index == 0 ? whole.value() : 1))
                .orElse(0.0);
    }

    /**
     * The covariance that has these errors, given correlations like {@link #correlations}. The error σ of the variance per
     * DN follows from the scale's, whose square is σ² + 2·σ·(a term from those correlations) + the IPC's part.
     */
    private RealMatrix covariance(double[][] correlations, double[] errors) {
        double[] ofIpc = new double[SIZE];
        Arrays.setAll(ofIpc, i -> slopes[i] * errors[i]);
        double mixed = Vectors.dot(correlations[0], ofIpc);
        double left = errors[0] * errors[0] - Vectors.dot(ofIpc, Vectors.times(correlations, ofIpc));
        double[] withVariance = errors.clone();
        withVariance[0] = Math.max(0, Math.sqrt(Math.max(0, mixed * mixed + left)) - mixed);
        return withSlopes(scaled((i, j) -> correlations[i][j], withVariance), 1);
    }

    /** The covariance once {@code sign} times the change of ln [K²](0,0) is added to the first value. */
    private RealMatrix withSlopes(RealMatrix covariance, double sign) {
        RealMatrix change = MatrixUtils.createRealIdentityMatrix(SIZE);
        for (int i = 1; i < SIZE; i++) {
            change.setEntry(0, i, sign * slopes[i]);
        }
        return change.multiply(covariance).multiply(change.transpose());
    }

    private static RealMatrix scaled(ToDoubleBiFunction<Integer, Integer> correlation, double[] errors) {
        double[][] matrix = new double[SIZE][SIZE];
        for (int i = 0; i < SIZE; i++) {
            for (int j = 0; j < SIZE; j++) {
                matrix[i][j] = correlation.applyAsDouble(i, j) * errors[i] * errors[j];
            }
        }
        return MatrixUtils.createRealMatrix(matrix);
    }

    /** The partial correlations that are left among the values once some of them are known. */
    private static double[][] given(double[][] correlations, IntPredicate known) {
        double[][] left = Arrays.stream(correlations).map(double[]::clone).toArray(double[][]::new);
        for (int k = 0; k < SIZE; k++) {
            double[] pivot = left[k].clone();
            for (int i = 0; known.test(k) && pivot[k] > 0 && i < SIZE; i++) {
                Vectors.addScaled(left[i], pivot, -pivot[i] / pivot[k]);
            }
        }
        return Correlations.of(List.of(), left).matrix();
    }
}
