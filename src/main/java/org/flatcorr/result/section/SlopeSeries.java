package org.flatcorr.result.section;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.base.Text;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Mechanism;
import org.flatcorr.option.Syntax;
import org.flatcorr.result.Parts;
import org.flatcorr.result.Wording;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.store.JsonNode;
import org.flatcorr.result.store.JsonOutput;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.WeightedMean;

/**
 * One of the paper's three tests, averaged over the detector. Each predicted line is drawn through the mean of the
 * points.
 *
 * @param quantity the slope's quantity, which names the test
 * @param slope of y against x, in ppm/e
 * @param predictions the slope under each hypothesis
 * @param systematic the paper's "sys nl": the peak-to-valley shift in y between a fifth-order and a quadratic ramp
 */
public record SlopeSeries(
        Quantity quantity,
        String xLabel,
        String yLabel,
        List<Point> points,
        Estimate slope,
        List<Prediction> predictions,
        double systematic) {
    /** One point: x is a charge in e. */
    public record Point(double x, Estimate y) {}

    /** The slope in ppm/e that a hypothesis predicts. */
    public record Prediction(Mechanism mechanism, Estimate slope) {}

    public Estimate predicted(Mechanism mechanism) {
        return predictions.stream()
                .filter(prediction -> prediction.mechanism() == mechanism)
                .findFirst()
                .orElseThrow()
                .slope();
    }

    /** The points, with the line of each hypothesis. */
    Chart chart() {
        Chart.Series measured = Chart.Series.of(
                "Measured",
                Chart.Style.POINTS,
                Chart.INK,
                points().stream().mapToDouble(Point::x).toArray(),
                points().stream().mapToDouble(point -> point.y().value()).toArray(),
                points().stream().mapToDouble(point -> point.y().error()).toArray());
        List<Chart.Series> series = new ArrayList<>();
        predictions().forEach(prediction -> series.add(line(prediction, measured)));
        series.add(measured);
        return new Chart(
                quantity().description(),
                "Slope " + Wording.minus(Wording.value(slope(), quantity())) + ".",
                "Charge " + xLabel() + ", in e",
                yLabel().replace("^2", "²"),
                series);
    }

    /** The line of a hypothesis, through the mean of the measured. */
    private static Chart.Series line(Prediction prediction, Chart.Series measured) {
        DoubleSummaryStatistics xs = Arrays.stream(measured.x()).summaryStatistics();
        double centre = xs.getAverage();
        double level = Arrays.stream(measured.y()).average().orElse(Double.NaN);
        double[] x = {xs.getMin(), centre, xs.getMax()};
        Estimate predicted = prediction.slope();
        int colour =
                switch (prediction.mechanism()) {
                    case BFE -> Chart.BLUE;
                    case NLIPC -> Chart.ORANGE;
                    case NONE -> Chart.GREY;
                };
        return Chart.Series.of(
                Wording.hypothesis(prediction.mechanism()),
                Chart.Style.LINE,
                colour,
                x,
                Arrays.stream(x)
                        .map(at -> level + predicted.value() * Detector.PPM * (at - centre))
                        .toArray(),
                Arrays.stream(x)
                        .map(at -> predicted.error() * Detector.PPM * Math.abs(at - centre))
                        .toArray());
    }

    /** The measured slope, each predicted one, and the systematic shift, as text. */
    List<String> row() {
        List<String> row = new ArrayList<>(List.of(quantity().key(), Wording.printed(slope())));
        for (Mechanism mechanism : Mechanism.values()) {
            row.add(predictions().stream()
                    .filter(prediction -> prediction.mechanism() == mechanism)
                    .map(prediction -> Wording.printed(prediction.slope()))
                    .findFirst()
                    .orElse(""));
        }
        row.add(Double.isFinite(systematic()) ? Text.format("%.2g", systematic()) : "n/a");
        return row;
    }

    void store(JsonOutput json) throws IOException {
        json.text("x_label", xLabel).text("y_label", yLabel).object("slope", () -> json.estimate(slope));
        json.object("predictions", () -> {
            for (Prediction prediction : predictions) {
                json.object(Syntax.word(prediction.mechanism()), () -> json.estimate(prediction.slope()));
            }
        });
        json.number("systematic", systematic);
        json.objects("points", points, point -> json.number("x", point.x()).estimate(point.y()));
    }

    static SlopeSeries load(JsonNode node) {
        return new SlopeSeries(
                Quantities.stored(node.name(), ""),
                node.text("x_label"),
                node.text("y_label"),
                node.list("points", point -> new Point(point.number("x"), point.estimate())),
                node.get("slope").estimate(),
                node.list(
                        "predictions",
                        line -> new Prediction(
                                Syntax.choice(Mechanism.class).parser().apply(line.name()), line.estimate())),
                node.number("systematic"));
    }

    /** One test of several results. */
    static SlopeSeries mean(List<SlopeSeries> each, Parts parts) {
        SlopeSeries one = each.get(0);
        WeightedMean mean = parts.weights(one.quantity());
        List<Point> points = IntStream.range(0, one.points().size())
                .mapToObj(p -> new Point(
                        mean.value(i -> each.get(i).points().get(p).x()),
                        mean.propagated(i -> each.get(i).points().get(p).y())))
                .toList();
        List<Prediction> predictions = one.predictions().stream()
                .map(Prediction::mechanism)
                .map(mechanism -> new Prediction(
                        mechanism,
                        mean.of(each.stream()
                                .map(series -> series.predicted(mechanism))
                                .toList())))
                .toList();
        return new SlopeSeries(
                one.quantity(),
                one.xLabel(),
                one.yLabel(),
                points,
                mean.of(each.stream().map(SlopeSeries::slope).toList()),
                predictions,
                mean.value(i -> each.get(i).systematic()));
    }
}
