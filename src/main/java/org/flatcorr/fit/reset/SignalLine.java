package org.flatcorr.fit.reset;

import java.util.Arrays;
import java.util.List;
import org.flatcorr.model.Detector;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Gaussian;
import org.flatcorr.stats.WeightedMean;

/**
 * The straight line through a coupling's values at several signals, by weighted least squares. Where the points
 * scatter about it by significantly more than their errors, its errors are widened to that scatter.
 *
 * @param atZero the coupling at no signal, in %
 * @param slope in ppm/DN
 * @param bend how unlikely the scatter is for a straight line, in standard deviations; 0 for two points
 */
public record SignalLine(Estimate atZero, Estimate slope, double bend) {
    /** Chance reaches this {@link #bend} once in 370 times. */
    private static final double BENT_SIGMA = 3;

    /** Through at least two different signals in DN, and couplings in %. Without errors the weights are equal. */
    public static SignalLine through(double[] signals, List<Estimate> values) {
        boolean known = WeightedMean.known(values).size() == values.size();
        double[] weights = values.stream()
                .mapToDouble(value -> known ? Math.pow(value.error(), -2) : 1)
                .toArray();
        WeightedMean mean = new WeightedMean(weights);
        double middle = mean.value(i -> signals[i]);
        double level = mean.value(i -> values.get(i).value());
        double width = mean.value(i -> Math.pow(signals[i] - middle, 2));
        double slope = mean.value(i -> (signals[i] - middle) * (values.get(i).value() - level)) / width;
        double total = Arrays.stream(weights).sum();
        double chiSquared =
                total * mean.value(i -> Math.pow(values.get(i).value() - level - slope * (signals[i] - middle), 2));
        int freedom = signals.length - 2;
        double bend = known && freedom > 0 ? Gaussian.significance(chiSquared, freedom) : 0;
        double variance = !known ? Double.NaN : (bend > BENT_SIGMA ? chiSquared / freedom : 1) / total;
        return new SignalLine(
                new Estimate(level - slope * middle, Math.sqrt(variance * (1 + middle * middle / width))),
                new Estimate(slope, Math.sqrt(variance / width)).times(Detector.PERCENT / Detector.PPM),
                bend);
    }

    public boolean isBent() {
        return bend > BENT_SIGMA;
    }
}
