package org.flatcorr.fit.pooled;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.flatcorr.fit.tiles.TileSelection;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Kernel;
import org.flatcorr.result.Column;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Vectors;

/**
 * Turns {@link TileSolutions} into the quantities that users see. Each is a {@link Column}: a value and an error for
 * each super-pixel and for the detector. Errors are propagated to first order.
 */
public final class ParameterColumns {
    /** Stands for the whole detector where a super-pixel's index is asked for. */
    private static final int DETECTOR = -1;

    /** A usual rate in DN per frame time, and a usual duration. They only size the nudges of a kernel's gradient. */
    private static final double USUAL_RATE = 1000;

    private static final double USUAL_DURATION = 10;

    private final ParameterSet set;
    private final TileSolutions solutions;
    private final double inflation;
    private final TileSolutions.Mean whole;
    private final TileSolutions.Mean[] parts;

    /** The detector-wide errors are multiplied by {@code inflation}. */
    public ParameterColumns(ParameterSet set, TileSelection selection, TileSolutions solutions, double inflation) {
        this.set = set;

        this.solutions = solutions;
        this.inflation = inflation;
        whole = solutions.mean(selection.good());
        parts = new TileSolutions.Mean[selection.superPixels()];
        for (int superPixel = 0; superPixel < parts.length; superPixel++) {
            int[] tiles = selection.good(superPixel);
            parts[superPixel] = tiles.length == 0 ? null : solutions.mean(tiles);
        }
    }

    /** The detector-wide parameters. */
    public double[] parameters() {
        return whole.parameters();
    }

    /**
     * Gain and IPC, and what the mean ramp adds to them: the charge per frame I·Δt = g·rate, and β_r = −c₂/g (Hirata
     * &amp; Choi 2020, eqs. 7 and 68).
     *
     * @param rate the ramp's slope at the reset, in DN per frame time
     * @param curvature its c₂ in S = L + c₂L² + …, in 1/DN
     */
    public List<Column> basics(Column rate, Column curvature) {
        Column gain = of(Parameter.INVERSE_GAIN);
        Column inverse = linear(Quantities.GAIN, Parameter.INVERSE_GAIN, 1);
        return List.of(
                gain,
                product(Quantities.CHARGE_PER_FRAME, gain, rate, 1),
                ratio(
                        Quantities.ALPHA,
                        0,
                        Map.of(Parameter.ALPHA_H, 0.5, Parameter.ALPHA_V, 0.5),
                        1 / Detector.PERCENT),
                of(Parameter.ALPHA_H),
                of(Parameter.ALPHA_V),
                of(Parameter.ALPHA_D),
                product(Quantities.BETA, inverse, curvature, -1 / Detector.PPM));
    }

    /** The column of a parameter that has a quantity. */
    public Column of(Parameter parameter) {
        Quantity quantity = parameter.quantity().orElseThrow();
        return switch (parameter.scaling()) {
            case INVERSE_GAIN -> ratio(quantity, 1, Map.of(), 1);
            case OVER_GAIN -> ratio(quantity, 0, Map.of(parameter, 1.0), 1 / Detector.PERCENT);
            case PER_ELECTRON -> linear(quantity, parameter, 1 / Detector.PPM);
            case VARIANCE -> linear(quantity, parameter, 1);
        };
    }

    /** One parameter, times {@code unit}. */
    private Column linear(Quantity quantity, Parameter parameter, double unit) {
        return linear(quantity, unit * set.get(parameters(), parameter), set.vector(Map.of(parameter, unit)));
    }

    /** A kernel in 1/e that depends on the parameters, to first order about their detector-wide values. */
    public List<Column> kernel(Quantities.KernelQuantities quantities, Function<double[], Kernel> kernel) {
        double[] centre = values(quantities, kernel.apply(parameters()));
        double[][] gradients = new double[centre.length][parameters().length];
        for (int i = 0; i < parameters().length; i++) {
            double[] moved = parameters().clone();
            double step = set.nudge(i, moved, USUAL_RATE, USUAL_DURATION);
            moved[i] += step;
            double[] values = values(quantities, kernel.apply(moved));
            for (int q = 0; q < centre.length; q++) {
                gradients[q][i] = (values[q] - centre[q]) / step;
            }
        }
        List<Quantity> all = quantities.all();
        return IntStream.range(0, centre.length)
                .mapToObj(q -> linear(all.get(q), centre[q], gradients[q]))
                .toList();
    }

    /** {@link Quantities#BFE_SUM_RULE}. */
    public Column sumRule() {
        double[] gradient = set.vector(Parameter.KERNEL.stream()
                .filter(value -> !value.equals(Parameter.CENTRE))
                .collect(Collectors.toMap(value -> value, value -> -1 / Detector.PPM)));
        return linear(Quantities.BFE_SUM_RULE, Vectors.dot(gradient, parameters()), gradient);
    }

    /** The covariance of two detector-wide parameters. */
    public double covariance(Parameter one, Parameter other) {
        return inflation * inflation * solutions.covariance(whole, set.indexOf(one), set.indexOf(other));
    }

    /** The noise of one read in e, from its variance in DN², which noise may make negative. */
    public Column readNoise(Parameter readVariance, Column gain) {
        Column variance = linear(Quantities.READ_NOISE, readVariance, 1);
        Column root = build(Quantities.READ_NOISE, superPixel -> {
            Estimate v = at(variance, superPixel);
            double size = Math.max(0, v.value());
            return new Estimate(Math.sqrt(size), v.error() / (Math.sqrt(size) + Math.sqrt(size + v.error())));
        });
        return product(Quantities.READ_NOISE, gain, root, 1);
    }

    /** The product of two columns whose errors are independent. */
    private Column product(Quantity quantity, Column a, Column b, double unit) {
        return build(quantity, superPixel -> {
            Estimate x = at(a, superPixel);
            Estimate y = at(b, superPixel);
            double first = x.error() * y.value();
            double second = y.error() * x.value();
            return new Estimate(
                    unit * x.value() * y.value(), Math.abs(unit) * Math.sqrt(first * first + second * second));
        });
    }

    /** A function of the parameters, from its value and gradient at the detector's. */
    private Column linear(Quantity quantity, double centre, double[] gradient) {
        double[] variances = variances(gradient);
        double offset = centre - Vectors.dot(gradient, parameters());
        return build(
                quantity,
                superPixel -> new Estimate(
                        offset + Vectors.dot(gradient, mean(superPixel).parameters()), error(variances, superPixel)));
    }

    /** (constant + Σ mix·α/g) over 1/g, less the bias that the noise of the denominator causes. */
    private Column ratio(Quantity quantity, double constant, Map<Parameter, Double> mix, double unit) {
        double[] numerator = set.vector(mix);
        int ofGain = set.indexOf(Parameter.INVERSE_GAIN);
        double inverse = parameters()[ofGain];
        double centre = (constant + Vectors.dot(numerator, parameters())) / inverse;
        double[] gradient = Vectors.scaled(numerator, 1 / inverse);
        gradient[ofGain] = -centre / inverse;
        double[] variances = variances(gradient);
        return build(quantity, superPixel -> {
            TileSolutions.Mean mean = mean(superPixel);
            double own = mean.parameters()[ofGain];
            double value = (constant + Vectors.dot(numerator, mean.parameters())) / own;
            double bias = 0;
            for (int i = 0; i < gradient.length; i++) {
                bias -= gradient[i] == 0 ? 0 : gradient[i] * solutions.covariance(mean, i, ofGain) / inverse;
            }
            double error = error(variances, superPixel) * (constant == 0 ? 1 : value / centre);
            return new Estimate(unit * (Double.isNaN(bias) ? value : value - bias), unit * error);
        });
    }

    /** A function's variance under each of the {@link TileSolutions#covariances}. */
    private double[] variances(double[] gradient) {
        return solutions.covariances().stream()
                .mapToDouble(covariance -> Vectors.dot(gradient, Vectors.times(covariance, gradient)))
                .toArray();
    }

    private double error(double[] variances, int superPixel) {
        return Math.sqrt(Math.max(0, Vectors.dot(variances, mean(superPixel).shares())))
                * (superPixel == DETECTOR ? inflation : 1);
    }

    private TileSolutions.Mean mean(int superPixel) {
        return superPixel == DETECTOR ? whole : parts[superPixel];
    }

    /** Asks for each good super-pixel's estimate, and with {@link #DETECTOR} for the detector's. */
    private Column build(Quantity quantity, IntFunction<Estimate> estimate) {
        double[] values = new double[parts.length];
        double[] errors = new double[parts.length];
        for (int superPixel = 0; superPixel < parts.length; superPixel++) {
            Estimate own =
                    parts[superPixel] == null ? new Estimate(Double.NaN, Double.NaN) : estimate.apply(superPixel);
            values[superPixel] = own.value();
            errors[superPixel] = own.error();
        }
        return new Column(quantity, estimate.apply(DETECTOR), values, errors);
    }

    private static Estimate at(Column column, int superPixel) {
        return superPixel == DETECTOR
                ? column.detector()
                : new Estimate(column.values()[superPixel], column.errors()[superPixel]);
    }

    private static double[] values(Quantities.KernelQuantities quantities, Kernel kernel) {
        DoubleStream.Builder values = DoubleStream.builder();
        quantities.forEach(kernel, (quantity, value) -> values.add(value));
        return values.build().toArray();
    }
}
