package org.flatcorr.fit.linearity;

import java.util.Arrays;
import org.flatcorr.result.section.linearity.LinearityFlag;
import org.flatcorr.result.section.linearity.SharedCurve;

/**
 * The terms, range and saturation of some pixels, from one flat after another. It keeps a few sums for each pixel, however
 * many flats there are. An instance is for one thread.
 *
 * <p>A pixel's terms c should make y·(1 + c·g) the same in all steps of a ramp, where y is a step after the shared curve
 * and g holds the shapes. With the weights w, and ḡ = Σ w·y·g / Σ w, each ramp adds to the equations
 *
 * <pre>
 * A = Σ w·y·(g − ḡ)(g − ḡ)ᵀ,    b = Σ w·(1 − y)·g,    (A − b·ḡᵀ + Λ⁻¹)·c = b
 * </pre>
 *
 * <p>where Λ holds the variances of the terms between pixels. These equations are linear in the noisy y. Least squares would
 * not be, and would flatten the curve wherever the steps are noisy.
 */
public final class TermFit {
    /** A χ² of the three terms that one ordinary pixel in 10⁵ passes. */
    private static final double UNUSUAL = 26;

    /** The scatter that is added to each term of an unusual pixel, in %. */
    private static final double UNUSUAL_SCATTER = 5;

    /** A fit is poor if more than this share of the steps, and two more, lie off the curve. */
    private static final double POOR = 0.2;

    /** A pixel's terms may lower the slope of its correction by at most this share, so that it always rises. */
    private static final double MOST_FLATTENING = 0.75;

    /** The range ends this share short of the plateau, which noise and the neighbours' IPC blur. */
    private static final double MARGIN = 0.01;

    /** The places of a pixel's sums: the matrix by rows, b, and what is known of its range. */
    private static final int RIGHT = 9;

    private static final int STEPS = 12;
    private static final int REJECTED = 13;
    private static final int REACHED = 14;
    private static final int PLATEAU = 15;
    private static final int RESPONDS = 16;
    private static final int SUMS = 17;

    /** The terms of the pixel that was solved last. */
    private final double[] terms = new double[SharedCurve.TERMS];

    private double limit;
    private double saturation;
    private double error;

    private final CurveModel model;
    private final double[] inverse = new double[RIGHT];
    private final double[] atLimit = new double[SharedCurve.COLUMNS];
    private double[] sums = new double[0];

    public TermFit(CurveModel model) {
        this.model = model;
    }

    /** Starts on so many pixels. */
    public void start(int pixels) {
        sums = sums.length < SUMS * pixels ? new double[SUMS * pixels] : sums;
        Arrays.fill(sums, 0);
        for (int at = 0; at < sums.length; at += SUMS) {
            sums[at + REACHED] = Double.NEGATIVE_INFINITY;
            sums[at + PLATEAU] = Double.NEGATIVE_INFINITY;
        }
    }

    /** Adds the steps that were taken of a pixel in one flat. The three terms are written out, since this is the hot loop. */
    public void add(int pixel, PixelSteps steps) {
        int at = SUMS * pixel;
        sums[at + STEPS] += steps.count;
        sums[at + REJECTED] += steps.rejected;
        sums[at + REACHED] = Math.max(sums[at + REACHED], steps.reached);
        sums[at + PLATEAU] = Math.max(sums[at + PLATEAU], steps.plateau);
        sums[at + RESPONDS] += steps.dead ? -1 : steps.count > 0 ? 1 : 0;
        if (steps.count == 0) {
            return;
        }
        double[] first = steps.shapes[0];
        double[] second = steps.shapes[1];
        double[] third = steps.shapes[2];
        double total = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        double b1 = 0;
        double b2 = 0;
        double b3 = 0;
        double a11 = 0;
        double a12 = 0;
        double a13 = 0;
        double a22 = 0;
        double a23 = 0;
        double a33 = 0;
        for (int i = 0; i < steps.count; i++) {
            double w = steps.weight[i];
            double wy = w * steps.relative[i];
            double g1 = first[i];
            double g2 = second[i];
            double g3 = third[i];
            total += w;
            b1 += w * g1;
            b2 += w * g2;
            b3 += w * g3;
            s1 += wy * g1;
            s2 += wy * g2;
            s3 += wy * g3;
            a11 += wy * g1 * g1;
            a12 += wy * g1 * g2;
            a13 += wy * g1 * g3;
            a22 += wy * g2 * g2;
            a23 += wy * g2 * g3;
            a33 += wy * g3 * g3;
        }
        // Here b holds Σ w·g and s holds Σ w·y·g, so that A − b·ḡᵀ is a − b·sᵀ/Σw.
        double per = 1 / total;
        sums[at] += a11 - b1 * s1 * per;
        sums[at + 1] += a12 - b1 * s2 * per;
        sums[at + 2] += a13 - b1 * s3 * per;
        sums[at + 3] += a12 - b2 * s1 * per;
        sums[at + 4] += a22 - b2 * s2 * per;
        sums[at + 5] += a23 - b2 * s3 * per;
        sums[at + 6] += a13 - b3 * s1 * per;
        sums[at + 7] += a23 - b3 * s2 * per;
        sums[at + 8] += a33 - b3 * s3 * per;
        sums[at + RIGHT] += b1 - s1;
        sums[at + RIGHT + 1] += b2 - s2;
        sums[at + RIGHT + 2] += b3 - s3;
    }

    /** Solves a pixel, whose values the other methods then give, and returns its flags. */
    public int solve(int pixel, double bias) {
        int at = SUMS * pixel;
        Arrays.fill(terms, 0);
        limit = Double.NaN;
        saturation = Double.NaN;
        error = Double.NaN;
        if (sums[at + STEPS] == 0 || sums[at + RESPONDS] < 0) {
            return LinearityFlag.NOT_FITTED.bit() | (sums[at + RESPONDS] < 0 ? LinearityFlag.DEAD.bit() : 0);
        }
        int flags = 0;
        double origin = model.origin(bias);
        double range = sums[at + REACHED] - origin;
        double full = sums[at + PLATEAU] - bias;
        // A stall below what the pixel has reached in another flat was a fault of that ramp.
        if (full > (1 - MARGIN) * range) {
            saturation = bias + full;
            range = Math.min(range, (1 - MARGIN) * full);
        } else {
            flags |= LinearityFlag.UNSATURATED.bit();
        }
        limit = bias + range;

        solveWith(at, UNUSUAL_SCATTER * UNUSUAL_SCATTER);
        double free = explained(at);
        solveWith(at, 0);
        // What the ordinary prior costs the fit is the χ² of the pixel's terms, given their scatter and their noise.
        if (free - explained(at) > UNUSUAL) {
            solveWith(at, UNUSUAL_SCATTER * UNUSUAL_SCATTER);
            flags |= LinearityFlag.UNUSUAL.bit();
        }
        if (!keepRising() || sums[at + REJECTED] > POOR * (sums[at + STEPS] + sums[at + REJECTED]) + 2) {
            flags |= LinearityFlag.POOR_FIT.bit();
        }
        model.curve.evaluate(origin + range, atLimit, 0);
        double variance = 0;
        for (int i = 0; i < RIGHT; i++) {
            variance += inverse[i] * atLimit[1 + i / 3] * atLimit[1 + i % 3];
        }
        error = Math.sqrt(variance) / atLimit[0];
        return flags;
    }

    /** The terms, in %. The array is used again for the next pixel. */
    public double[] terms() {
        return terms;
    }

    /** The value at which the range ends, rising with charge; NaN if the pixel was not fitted. */
    public double limit() {
        return limit;
    }

    /** Likewise the value at which it saturates; NaN if it never did. */
    public double saturation() {
        return saturation;
    }

    /** The error that its terms give the corrected signal at the limit, as a share of it. */
    public double error() {
        return error;
    }

    /** Solves by cofactors, with {@code extra} added to the variance of each term. */
    private void solveWith(int at, double extra) {
        double a = sums[at] + 1 / (model.variances[0] + extra);
        double b = sums[at + 1];
        double c = sums[at + 2];
        double d = sums[at + 3];
        double e = sums[at + 4] + 1 / (model.variances[1] + extra);
        double f = sums[at + 5];
        double g = sums[at + 6];
        double h = sums[at + 7];
        double i = sums[at + 8] + 1 / (model.variances[2] + extra);
        double per = 1 / (a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g));
        inverse[0] = per * (e * i - f * h);
        inverse[1] = per * (c * h - b * i);
        inverse[2] = per * (b * f - c * e);
        inverse[3] = per * (f * g - d * i);
        inverse[4] = per * (a * i - c * g);
        inverse[5] = per * (c * d - a * f);
        inverse[6] = per * (d * h - e * g);
        inverse[7] = per * (b * g - a * h);
        inverse[8] = per * (a * e - b * d);
        for (int k = 0; k < terms.length; k++) {
            terms[k] = inverse[3 * k] * sums[at + RIGHT]
                    + inverse[3 * k + 1] * sums[at + RIGHT + 1]
                    + inverse[3 * k + 2] * sums[at + RIGHT + 2];
        }
    }

    /** By how much the terms lower the χ² of the steps and the prior together. */
    private double explained(int at) {
        return terms[0] * sums[at + RIGHT] + terms[1] * sums[at + RIGHT + 1] + terms[2] * sums[at + RIGHT + 2];
    }

    /** Scales the terms down until the correction rises everywhere, and tells whether it did so as it was. */
    private boolean keepRising() {
        double bound = 0;
        for (int k = 0; k < terms.length; k++) {
            bound += Math.abs(terms[k]) * model.reach[k];
        }
        if (bound <= MOST_FLATTENING) {
            return true;
        }
        double flattening = 0;
        for (int interval = 0; interval + 1 < model.curve.nodes(); interval++) {
            double change = 0;
            for (int k = 0; k < terms.length; k++) {
                change += terms[k] * model.shape(interval, k);
            }
            flattening = Math.max(flattening, -change);
        }
        if (flattening <= MOST_FLATTENING) {
            return true;
        }
        for (int k = 0; k < terms.length; k++) {
            terms[k] = Double.isFinite(flattening) ? terms[k] * MOST_FLATTENING / flattening : 0;
        }
        return false;
    }
}
