package org.flatcorr.result.section;

import java.util.List;
import org.flatcorr.model.Mechanism;
import org.flatcorr.result.Quantity;
import org.flatcorr.stats.Estimate;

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
}
