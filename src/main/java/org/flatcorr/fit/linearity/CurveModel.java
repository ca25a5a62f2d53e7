package org.flatcorr.fit.linearity;

import java.util.stream.IntStream;
import org.flatcorr.result.section.linearity.SharedCurve;

/** What the pixels share: the curve, how far their terms scatter about it, and their noise. */
public final class CurveModel {
    final SharedCurve curve;
    final RiseNoise noise;

    /** The variance of each term between pixels, in %². */
    final double[] variances;

    /** The share by which a step may miss the curve for want of a better one, as a standard deviation. */
    final double slack;

    /** The largest change of the slope that a term of 1 makes, for each term. */
    final double[] reach = new double[SharedCurve.TERMS];

    private final CurveAnchor anchor;

    /**
     * Where a pixel starts on the curve: at u = share·(bias − pivot), with values that rise with charge.
     */
    public record CurveAnchor(double share, double pivot) {}

    CurveModel(SharedCurve curve, CurveAnchor anchor, RiseNoise noise, double[] variances, double slack) {
        this.curve = curve;
        this.anchor = anchor;
        this.noise = noise;
        this.variances = variances;
        this.slack = slack;
        for (int node = 1; node < curve.nodes(); node++) {
            for (int k = 0; k < reach.length; k++) {
                reach[k] = Math.max(reach[k], Math.abs(shape(node - 1, k)));
            }
        }
    }

    public SharedCurve curve() {
        return curve;
    }

    public CurveAnchor anchor() {
        return anchor;
    }

    /** The true rms scatter between pixels of the corrected signal at u, as a share of it. */
    public double scatter(double u) {
        double[] values = new double[SharedCurve.COLUMNS];
        curve.evaluate(u, values, 0);
        return Math.sqrt(IntStream.range(0, variances.length)
                        .mapToDouble(k -> variances[k] * values[k + 1] * values[k + 1])
                        .sum())
                / values[0];
    }

    /** The u of a pixel at its bias. */
    double origin(double bias) {
        return anchor.share * (bias - anchor.pivot);
    }

    /** G′/F′ for one term, in an interval of the table. */
    double shape(int interval, int term) {
        return (curve.value(interval + 1, term + 1) - curve.value(interval, term + 1))
                / (curve.value(interval + 1, 0) - curve.value(interval, 0));
    }
}
