package org.flatcorr.fit.linearity;

import org.flatcorr.result.section.linearity.SharedCurve;
import org.flatcorr.stats.Estimate;

/**
 * Measures the share of its bias that moves a pixel along the curve. If the curve follows the raw value, a pixel whose bias
 * is b above the others' has steps that fall short by b·F″/F′. This is the regression of the shortfalls on that.
 */
final class BiasShift {
    private double products;
    private double squares;

    /** Adds the listed steps of a pixel whose bias is {@code excess} DN above the typical one. */
    void add(PixelSteps steps, double excess, SharedCurve curve) {
        double sum = 0;
        double total = 0;
        for (int i = 0; i < steps.count; i++) {
            double middle = steps.middle[i];
            double span = Math.max(steps.halfWidth[i], curve.end() / SlopeSpline.INTERVALS);
            double above = curve.slope(middle + span, 0, 0, 0);
            double below = curve.slope(middle - span, 0, 0, 0);
            double shortfall = excess * (above - below) / (span * (above + below));
            double weight = steps.weight[i];
            products += weight * shortfall * (1 - steps.relative[i]);
            squares += weight * shortfall * shortfall;
            sum += weight * shortfall;
            total += weight;
        }
        squares -= steps.count > 0 ? sum * sum / total : 0;
    }

    void add(BiasShift other) {
        products += other.products;
        squares += other.squares;
    }

    /** NaN if all pixels have one bias. */
    Estimate share() {
        return new Estimate(products / squares, 1 / Math.sqrt(squares));
    }
}
