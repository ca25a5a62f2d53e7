package org.flatcorr.result;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.store.JsonOutput;
import org.flatcorr.result.store.SectionInput;
import org.flatcorr.result.store.SectionOutput;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Gaussian;
import org.flatcorr.stats.Vectors;
import org.flatcorr.stats.WeightedMean;

/**
 * The correlations between the statistical errors of some detector-wide values. With those errors they give the
 * covariance, which a sum of values or a joint test needs. Values that are not listed count as independent.
 */
public record Correlations(List<Quantity> quantities, double[][] matrix) implements Section {
    /** For a result that stores none. */
    public static final Correlations NONE = new Correlations(List.of(), new double[0][]);

    public static final SectionKind<Correlations> KIND =
            new SectionKind<>(Correlations.class, "correlations", List.of(), Correlations::load, Correlations::combine);

    /** A combination of values whose variance is under this fraction of a single one's was held, not fitted. */
    private static final double HELD = 1e-6;

    /** From a covariance matrix in any units. A value that has no variance is correlated with none. */
    public static Correlations of(List<Quantity> quantities, double[][] covariance) {
        double[][] matrix = new double[covariance.length][covariance.length];
        for (int i = 0; i < matrix.length; i++) {
            for (int j = 0; j <= i; j++) {
                double scale = Math.sqrt(covariance[i][i]) * Math.sqrt(covariance[j][j]);
                matrix[i][j] = i == j ? 1 : scale > 0 ? covariance[i][j] / scale : 0;
                matrix[j][i] = matrix[i][j];
            }
        }
        return new Correlations(quantities, matrix);
    }

    public double between(Quantity one, Quantity other) {
        int i = quantities.indexOf(one);
        int j = quantities.indexOf(other);
        return one.equals(other) ? 1 : i < 0 || j < 0 ? 0 : matrix[i][j];
    }

    /** The same with x and y exchanged. */
    public Correlations transposed() {
        return new Correlations(quantities.stream().map(Quantities::transposed).toList(), matrix);
    }

    /** Σ weight·value over distinct terms, with its statistical error. */
    public Estimate sum(Function<Quantity, Estimate> results, List<Quantity> terms, ToDoubleFunction<Quantity> weight) {
        double value = 0;
        double[] errors = new double[terms.size()];
        int[] places = new int[terms.size()];
        for (int k = 0; k < errors.length; k++) {
            Estimate term = results.apply(terms.get(k));
            value += weight.applyAsDouble(terms.get(k)) * term.value();
            errors[k] = weight.applyAsDouble(terms.get(k)) * term.error();
            places[k] = quantities.indexOf(terms.get(k));
        }
        double variance = 0;
        for (int i = 0; i < errors.length; i++) {
            for (int j = 0; j < errors.length; j++) {
                double correlation = i == j ? 1 : places[i] < 0 || places[j] < 0 ? 0 : matrix[places[i]][places[j]];
                variance += errors[i] * errors[j] * correlation;
            }
        }
        return new Estimate(value, Math.sqrt(Math.max(0, variance)));
    }

    /**
     * How far some values together are from zero, in Gaussian standard deviations. Their systematic errors are added to
     * the covariance as independent. What was held does not count.
     */
    public double significance(Function<Quantity, Estimate> results, List<Quantity> values) {
        List<Quantity> fitted = values.stream()
                .filter(value -> results.apply(value).error() > 0)
                .toList();
        if (fitted.isEmpty()) {
            return 0;
        }
        int size = fitted.size();
        double[] totals =
                fitted.stream().map(results).mapToDouble(Estimate::total).toArray();
        double[] pulls = new double[size];
        double[][] scaled = new double[size][size];
        for (int i = 0; i < size; i++) {
            pulls[i] = results.apply(fitted.get(i)).value() / totals[i];
            for (int j = 0; j <= i; j++) {
                scaled[i][j] = i == j ? 1 : covariance(results, fitted.get(i), fitted.get(j)) / (totals[i] * totals[j]);
                scaled[j][i] = scaled[i][j];
            }
        }
        EigenDecomposition axes = new EigenDecomposition(MatrixUtils.createRealMatrix(scaled));
        int[] free = IntStream.range(0, size)
                .filter(k -> axes.getRealEigenvalue(k) > HELD)
                .toArray();
        return Gaussian.significance(
                Arrays.stream(free)
                        .mapToDouble(k ->
                                Math.pow(Vectors.dot(axes.getEigenvector(k).toArray(), pulls), 2)
                                        / axes.getRealEigenvalue(k))
                        .sum(),
                free.length);
    }

    @Override
    public SectionKind<Correlations> kind() {
        return KIND;
    }

    @Override
    public void store(SectionOutput out) throws IOException {
        JsonOutput json = out.json();
        json.objects(
                "rows",
                IntStream.range(0, matrix.length).boxed().toList(),
                i -> json.text("key", quantities.get(i).key()).numbers("with", matrix[i]));
    }

    private double covariance(Function<Quantity, Estimate> results, Quantity one, Quantity other) {
        return results.apply(one).error() * results.apply(other).error() * between(one, other);
    }

    private static Correlations load(SectionInput in) {
        List<double[]> rows = in.json().list("rows", row -> row.numbers("with"));
        if (rows.stream().anyMatch(row -> row.length != rows.size())) {
            throw new IllegalArgumentException("the correlations are no square matrix");
        }
        return new Correlations(
                in.json().list("rows", row -> Quantities.stored(row.text("key"), "")), rows.toArray(double[][]::new));
    }

    /** The correlations depend on the design of the fit more than on the data, so their mean serves. */
    private static Result combine(Result combined, Parts parts) {
        return parts.sections(KIND)
                .map(all -> {
                    List<Quantity> listed = all.get(0).quantities;
                    WeightedMean mean = parts.weights(Quantities.BFE.at(0, 0));
                    return combined.with(new Correlations(
                            listed,
                            listed.stream()
                                    .map(one -> listed.stream()
                                            .mapToDouble(other -> mean.value(
                                                    part -> all.get(part).between(one, other)))
                                            .toArray())
                                    .toArray(double[][]::new)));
                })
                .orElse(combined);
    }
}
