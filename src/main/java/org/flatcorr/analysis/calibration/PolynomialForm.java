package org.flatcorr.analysis.calibration;

/**
 * The ways in which pipelines want a response curve, each as 32-bit coefficients. Below, p is the pixel's reset level
 * and σ is 1 if raw values rise with charge and −1 if they fall, so that raw = p + σ·S.
 */
public enum PolynomialForm {
    /** p + σ·L in powers of the raw value. It is the identity near the reset level. With p = 0 it is L in powers of S. */
    CORRECTION(12),
    /** The inverse of that: the raw value in powers of p + σ·L. */
    RESPONSE(12),
    /** L as a Legendre series in z, which is linear in S, −1 at {@link #lowest} and 1 at the end of the span. */
    LEGENDRE(14);

    /** A Legendre series starts this many DN below the reset level, to cover noise: solid-waffle's usual margin. */
    private static final double MARGIN = 500;

    /** But by no more than this share of its span, since it is extrapolated there. */
    private static final double MARGIN_SHARE = 0.05;

    private final int highestOrder;

    PolynomialForm(int highestOrder) {
        this.highestOrder = highestOrder;
    }

    /** The S at which a Legendre series starts. */
    public static double lowest(PixelCurve curve) {
        return -Math.min(MARGIN, MARGIN_SHARE * curve.span());
    }

    int highestOrder() {
        return highestOrder;
    }

    /** The part of the work that does not depend on the reset level. */
    double[] fit(PowerSeriesFit fit, PixelCurve curve) {
        return switch (this) {
            case CORRECTION -> fit.correction(curve);
            case RESPONSE -> fit.response(curve);
            case LEGENDRE -> legendre(fit.correction(curve), lowest(curve), curve.span());
        };
    }

    /** Puts into {@code out} what a file holds for a pixel with this {@link #fit}. {@code scratch} is as long. */
    void store(double[] fitted, double level, int sign, double[] scratch, float[] out) {
        System.arraycopy(fitted, 0, scratch, 0, fitted.length);
        if (this != LEGENDRE) {
            for (int n = 2; n < scratch.length; n += 2) {
                scratch[n] *= sign;
            }
            // Taylor's shift, by repeated synthetic division.
            for (int from = 0; level != 0 && from < scratch.length - 1; from++) {
                for (int n = scratch.length - 2; n >= from; n--) {
                    scratch[n] -= level * scratch[n + 1];
                }
            }
            scratch[0] += level;
        }
        for (int n = 0; n < out.length; n++) {
            // Some programs flush subnormal numbers to zero, so none is relied on.
            out[n] = Math.abs(scratch[n]) < Float.MIN_NORMAL ? 0 : (float) scratch[n];
        }
    }

    /** The relative error at one point (S, L) of the curve, when the coefficients are evaluated in 32-bit floats. */
    double error(float[] stored, PixelCurve curve, double level, int sign, double signal, double linear) {
        double low = lowest(curve);
        return switch (this) {
            case CORRECTION -> sign * (horner(stored, (float) (level + sign * signal)) - level) / linear - 1;
            case RESPONSE -> sign * (horner(stored, (float) (level + sign * linear)) - level) / signal - 1;
            case LEGENDRE -> series(stored, (float) (2 * (signal - low) / (curve.span() - low) - 1)) / linear - 1;
        };
    }

    private static float horner(float[] powers, float x) {
        float sum = 0;
        for (int n = powers.length - 1; n >= 0; n--) {
            sum = sum * x + powers[n];
        }
        return sum;
    }

    private static float series(float[] terms, float z) {
        float sum = terms[0];
        float before = 1;
        float legendre = z;
        for (int n = 1; n < terms.length; n++) {
            sum += terms[n] * legendre;
            float next = ((float) (2 * n + 1) * z * legendre - (float) n * before) / (float) (n + 1);
            before = legendre;
            legendre = next;
        }
        return sum;
    }

    /** Horner's rule on Legendre series, with z·Pₙ = ((n + 1)·Pₙ₊₁ + n·Pₙ₋₁)/(2n + 1). */
    private static double[] legendre(double[] powers, double low, double high) {
        double middle = (high + low) / 2;
        double half = (high - low) / 2;
        double[] sum = new double[powers.length];
        for (int power = powers.length - 1; power >= 0; power--) {
            double below = 0;
            for (int n = 0; n < powers.length - power; n++) {
                double above = n + 1 < sum.length ? sum[n + 1] : 0;
                double next = middle * sum[n] + half * (below * n / (2 * n - 1) + above * (n + 1) / (2 * n + 3));
                below = sum[n];
                sum[n] = next;
            }
            sum[0] += powers[power];
        }
        return sum;
    }
}
