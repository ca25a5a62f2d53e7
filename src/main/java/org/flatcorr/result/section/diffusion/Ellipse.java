package org.flatcorr.result.section.diffusion;

import java.util.List;
import java.util.Optional;
import org.flatcorr.result.Correlations;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.DiffusionQuantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.stats.Estimate;

/**
 * The diffusion's covariance as the axes of an ellipse, with statistical errors to first order.
 *
 * @param major the standard deviation along the long axis, in pixels
 * @param minor that along the short one; NaN if noise has made its variance negative
 * @param angle of the long axis from +x towards +y, in degrees; NaN if the ellipse cannot be told from a circle
 */
record Ellipse(Estimate major, Estimate minor, Estimate angle) {
    /** The long axis has a direction once the two variances differ by this many errors. */
    private static final double ELONGATED = 3;

    private static final List<Quantity> TERMS =
            List.of(DiffusionQuantities.XX, DiffusionQuantities.YY, DiffusionQuantities.XY);

    /** That of a result, if it is known. */
    static Optional<Ellipse> of(Result result) {
        double xx = result.estimate(DiffusionQuantities.XX).value();
        double yy = result.estimate(DiffusionQuantities.YY).value();
        double xy = result.estimate(DiffusionQuantities.XY).value();
        if (Double.isNaN(xx)) {
            return Optional.empty();
        }
        double turn = direction(result);
        double cos = Math.cos(2 * turn);
        double sin = Math.sin(2 * turn);
        Estimate difference = sum(result, cos, -cos, 2 * sin);
        double angleError = sum(result, -sin / 2, sin / 2, cos).error() / Math.hypot(xx - yy, 2 * xy);
        return Optional.of(new Ellipse(
                width(result, turn),
                width(result, turn + Math.PI / 2),
                difference.pull(0) > ELONGATED
                        ? new Estimate(Math.toDegrees(turn), Math.toDegrees(angleError))
                        : new Estimate(Double.NaN, Double.NaN)));
    }

    /** The angle of the long axis, in radians. */
    static double direction(Result result) {
        return Math.atan2(
                        2 * result.estimate(DiffusionQuantities.XY).value(),
                        result.estimate(DiffusionQuantities.XX).value()
                                - result.estimate(DiffusionQuantities.YY).value())
                / 2;
    }

    /** The standard deviation of the diffusion along a direction, in pixels. */
    private static Estimate width(Result result, double angle) {
        double cos = Math.cos(angle);
        double sin = Math.sin(angle);
        Estimate variance = sum(result, cos * cos, sin * sin, 2 * sin * cos);
        double width = Math.sqrt(variance.value());
        return new Estimate(width, variance.error() / (2 * width));
    }

    /** A weighted sum of C_xx, C_yy and C_xy. */
    private static Estimate sum(Result result, double... weights) {
        return result.section(Correlations.KIND)
                .orElse(Correlations.NONE)
                .sum(result::estimate, TERMS, term -> weights[TERMS.indexOf(term)]);
    }
}
