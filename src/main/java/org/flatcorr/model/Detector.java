package org.flatcorr.model;

import java.util.List;

/**
 * A detector under flat illumination, in natural units: fractions, electrons and frames.
 *
 * @param gain g at the reset, in e/DN
 * @param chargePerFrame I·Δt in e, dark current included
 * @param nlIpc K′, the change of the IPC kernel per electron of mean charge; the same at opposite lags
 * @param bfe a′ in 1/e: the change of a pixel's area per electron in the pixel at that lag, less Σa at zero lag
 * @param sumA Σa in 1/e: the change of the collecting efficiency per electron of mean charge
 * @param nonLinearity β₂, β₃, … of S = (Q − β₂Q² − β₃Q³ − …)/g, in 1/e, 1/e², …
 */
public record Detector(
        double gain, double chargePerFrame, Ipc ipc, Kernel nlIpc, Kernel bfe, double sumA, List<Double> nonLinearity) {
    public static final double PPM = 1e-6;
    public static final double PERCENT = 1e-2;

    /** The simulated detector of Hirata &amp; Choi 2020. */
    public static final Detector PAPER = new Detector(
            2.06,
            1460.39,
            new Ipc(0.0169, 0.0169, 0),
            Kernel.ZERO,
            Kernel.ofRows(
                            new double[] {-0.010, 0.002, -0.021, -0.019, 0.028},
                            new double[] {0.004, 0.049, 0.248, 0.010, -0.024},
                            new double[] {-0.017, 0.299, -1.372, 0.284, 0.015},
                            new double[] {0.013, 0.056, 0.289, 0.039, 0.020},
                            new double[] {0.035, 0.007, 0.038, 0.001, 0.026})
                    .times(PPM),
            0,
            List.of(0.58 * PPM));

    public Detector {
        nonLinearity = List.copyOf(nonLinearity);
    }

    /** This detector with the area kernel a, whose sum becomes Σa. */
    public Detector withAreaKernel(Kernel a) {
        return new Detector(gain, chargePerFrame, ipc, nlIpc, a.plus(Kernel.point(-a.sum())), a.sum(), nonLinearity);
    }

    /** The area kernel a = a′ + Σa·δ. */
    public Kernel areaKernel() {
        return bfe.plus(Kernel.point(sumA));
    }

    /** The quadratic coefficient β. */
    public double beta() {
        return nonLinearity.isEmpty() ? 0 : nonLinearity.get(0);
    }

    /** β_r = β − Σa/2, the curvature of the mean ramp at the reset. */
    public double rampCurvature() {
        return beta() - sumA / 2;
    }

    /** [K²a′ + KK′], the inter-pixel non-linearity that the non-overlapping correlation measures. */
    public Kernel ipnl() {
        return ipc.squared().convolve(bfe).plus(ipc.kernel().convolve(nlIpc)).resized(Kernel.MEASURED_RADIUS);
    }

    /** The mean charge in e at {@code time} frames after the reset. */
    public double meanCharge(double time) {
        return sumA == 0 ? chargePerFrame * time : Math.expm1(sumA * chargePerFrame * time) / sumA;
    }

    /** The signal in DN for a charge in e. */
    public double signal(double charge) {
        double loss = 0;
        for (int n = nonLinearity.size() - 1; n >= 0; n--) {
            loss = (loss + nonLinearity.get(n)) * charge;
        }
        return charge * (1 - loss) / gain;
    }

    /** The slope dS/dQ in DN/e at a charge in e. */
    public double response(double charge) {
        double loss = 0;
        for (int n = nonLinearity.size() - 1; n >= 0; n--) {
            loss = (loss + (n + 2) * nonLinearity.get(n)) * charge;
        }
        return (1 - loss) / gain;
    }
}
