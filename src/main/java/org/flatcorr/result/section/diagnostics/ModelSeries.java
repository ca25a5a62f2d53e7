package org.flatcorr.result.section.diagnostics;

import com.google.gson.JsonParseException;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.result.store.JsonNode;
import org.flatcorr.result.store.JsonOutput;
import org.flatcorr.stats.Spread;
import org.flatcorr.stats.Vectors;

/**
 * One statistic of one set of flats along the ramp, averaged over the detector, and what the fit predicts for it.
 *
 * @param rate the flats' signal per frame time at the reset, in DN, which tells lamp levels apart
 */
public record ModelSeries(PlottedStatistic statistic, double rate, List<ModelPoint> points) {
    /**
     * One point.
     *
     * @param error of the measured value; NaN if it is not known
     * @param residual measured less model, in standard deviations; in a running sum, that of the point's own part
     */
    public record ModelPoint(double x, double measured, double error, double model, double residual) {
        public static ModelPoint of(double x, double measured, double error, double model) {
            return new ModelPoint(x, measured, error, model, error > 0 ? (measured - model) / error : Double.NaN);
        }
    }

    /** Series whose rates and places differ by less than this fraction are of one lamp level and one range. */
    private static final double ALIKE = 0.05;

    public double[] values(ToDoubleFunction<ModelPoint> part) {
        return points.stream().mapToDouble(part).toArray();
    }

    /** The median error; NaN if none is known. */
    double typicalError() {
        return Spread.ofFinite(values(ModelPoint::error)).median();
    }

    /** Whether the points of the two can be averaged. */
    boolean isLike(ModelSeries other) {
        return statistic == other.statistic
                && points.size() == other.points.size()
                && near(rate, other.rate)
                && IntStream.range(0, points.size())
                        .allMatch(i -> near(points.get(i).x, other.points.get(i).x));
    }

    /** The mean of independent series that are alike, each weighted by the inverse square of its typical error. */
    static ModelSeries mean(List<ModelSeries> alike) {
        double[] precisions = alike.stream()
                .mapToDouble(one -> Math.pow(one.typicalError(), -2))
                .toArray();
        if (!Vectors.allFinite(precisions)) {
            Arrays.fill(precisions, 1);
        }
        double[] weights =
                Vectors.scaled(precisions, 1 / Arrays.stream(precisions).sum());
        ModelSeries first = alike.get(0);
        return new ModelSeries(
                first.statistic,
                Vectors.dot(
                        weights, alike.stream().mapToDouble(ModelSeries::rate).toArray()),
                IntStream.range(0, first.points.size())
                        .mapToObj(i -> mean(
                                alike.stream().map(one -> one.points.get(i)).toList(), weights))
                        .toList());
    }

    private static ModelPoint mean(List<ModelPoint> points, double[] weights) {
        Function<ToDoubleFunction<ModelPoint>, Double> mean =
                part -> Vectors.dot(weights, points.stream().mapToDouble(part).toArray());
        double error = Math.sqrt(IntStream.range(0, weights.length)
                .mapToDouble(k -> Math.pow(weights[k] * points.get(k).error, 2))
                .sum());
        return new ModelPoint(
                mean.apply(ModelPoint::x),
                mean.apply(ModelPoint::measured),
                error,
                mean.apply(ModelPoint::model),
                mean.apply(point -> point.residual * point.error) / error);
    }

    private static boolean near(double one, double other) {
        return Math.abs(one - other) <= ALIKE * Math.abs(one);
    }

    void store(JsonOutput json) throws IOException {
        json.text("statistic", statistic.key())
                .number("rate", rate)
                .numbers("x", values(ModelPoint::x))
                .numbers("measured", values(ModelPoint::measured))
                .numbers("error", values(ModelPoint::error))
                .numbers("model", values(ModelPoint::model))
                .numbers("residual", values(ModelPoint::residual));
    }

    /** Nothing for a statistic that only a later release knows. */
    static Stream<ModelSeries> load(JsonNode json) {
        List<double[]> parts = Stream.of("x", "measured", "error", "model", "residual")
                .map(json::numbers)
                .toList();
        if (parts.stream().anyMatch(part -> part.length != parts.get(0).length)) {
            throw new JsonParseException("the lists of " + json.text("statistic") + " differ in length");
        }
        List<ModelPoint> points = IntStream.range(0, parts.get(0).length)
                .mapToObj(i -> new ModelPoint(
                        parts.get(0)[i], parts.get(1)[i], parts.get(2)[i], parts.get(3)[i], parts.get(4)[i]))
                .toList();
        return Arrays.stream(PlottedStatistic.values())
                .filter(statistic -> statistic.key().equals(json.text("statistic")))
                .map(statistic -> new ModelSeries(statistic, json.number("rate"), points));
    }
}
