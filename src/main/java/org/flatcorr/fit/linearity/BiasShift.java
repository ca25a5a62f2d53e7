package org.flatcorr.fit.linearity;

import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;
import org.flatcorr.result.section.linearity.SharedCurve;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Vectors;

/**
 * Measures the share of its bias that moves a pixel along the curve. If the curve follows the raw value, a pixel whose bias
 * is b above the others' has steps that fall short by b·F″/F′. This is the regression of the shortfalls on that.
 */
final class BiasShift {
    /** By pixel. */
    private final double[] products;

    private final double[] squares;

    BiasShift(int pixels) {
        products = new double[pixels];
        squares = new double[pixels];
    }

    /** Adds the listed steps of a pixel whose bias is {@code excess} DN above the typical one. */
    void add(int pixel, PixelSteps steps, double excess, SharedCurve curve) {
        double sum = 0;
        double total = 0;
        for (int i = 0; i < steps.count; i++) {
            double middle = steps.middle[i];
            double span = Math.max(steps.halfWidth[i], curve.end() / SlopeSpline.INTERVALS);
            double above = curve.slope(middle + span, 0, 0, 0);
            double below = curve.slope(middle - span, 0, 0, 0);
            double shortfall = excess * (above - below) / (span * (above + below));
            double weight = steps.weight[i];
            products[pixel] += weight * shortfall * (1 - steps.relative[i]);
            squares[pixel] += weight * shortfall * shortfall;
            sum += weight * shortfall;
            total += weight;
        }
        squares[pixel] -= steps.count > 0 ? sum * sum / total : 0;
    }

    /**
     * NaN if all pixels have one bias. Pixels also differ by curves of their own, which more flats do not average away. So the
     * error is that of the scatter between pixels, and at least that of their noise.
     */
    static Estimate share(List<BiasShift> parts) {
        double[] products = parts.stream()
                .flatMapToDouble(part -> DoubleStream.of(part.products))
                .toArray();
        double[] squares = parts.stream()
                .flatMapToDouble(part -> DoubleStream.of(part.squares))
                .toArray();
        double information = StatUtils.sum(squares);
        double share = StatUtils.sum(products) / information;
        Vectors.addScaled(products, squares, -share);
        return new Estimate(share, Math.sqrt(Math.max(information, StatUtils.sumSq(products))) / information);
    }
}
