package org.flatcorr.model;

import java.util.List;

/**
 * A detector under flat illumination, as Hirata &amp; Choi 2020 model it in section 2. Charge is collected by pixels
 * whose areas depend on the charge already there (eq. 1), is spread by IPC (eq. 8), and is read through a non-linear
 * response (eq. 7). Units are natural: fractions, electrons and frames, and never percent or ppm.
 *
 * @param gain g at the reset, in e/DN
 * @param chargePerFrame I·Δt in e, dark current included
 * @param ipc the coupling K of an empty detector
 * @param nlIpc K′ (eqs. 10–11) in 1/e: the change of the IPC kernel per electron of mean charge; the same at opposite
 *     lags
 * @param bfe a′ (eq. 5) in 1/e: the change of a pixel's area per electron in the pixel at that lag, less Σa at zero lag
 * @param sumA Σa (eq. 4) in 1/e: the change of the collecting efficiency per electron of mean charge
 * @param nonLinearity β₂, β₃, … of S = (Q − β₂Q² − β₃Q³ − …)/g, in 1/e, 1/e², … Eq. 7 has the first alone.
 */
public record Detector(
        double gain, double chargePerFrame, Ipc ipc, Kernel nlIpc, Kernel bfe, double sumA, List<Double> nonLinearity)
        implements Transfer {
    /** The unit in which β and the kernels are shown, per electron. */
    public static final double PPM = 1e-6;

    /** The unit in which IPC is shown. */
    public static final double PERCENT = 1e-2;

    /** The simulated detector of Hirata &amp; Choi 2020, section 4. The rows of its kernel run from dy = −2 to 2. */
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

    /** The quadratic coefficient β (eq. 7) in 1/e; 0 for a linear detector. */
    public double beta() {
        return nonLinearity.isEmpty() ? 0 : nonLinearity.get(0);
    }

    /** β_r = β − Σa/2 (eq. 68) in 1/e: the curvature of the mean ramp at the reset. */
    public double rampCurvature() {
        return beta() - sumA / 2;
    }

    /**
     * [K²a′ + KK′], the inter-pixel non-linearity that the non-overlapping correlation measures (eqs. 71–72): 5×5, in
     * 1/e.
     */
    public Kernel ipnl() {
        return ipc.squared().convolve(bfe).plus(ipc.kernel().convolve(nlIpc)).resized(Kernel.MEASURED_RADIUS);
    }

    /** The mean charge in e at {@code time} frames after the reset: (exp(Σa·I·t) − 1)/Σa (eqs. 36–37). */
    public double meanCharge(double time) {
        return sumA == 0 ? chargePerFrame * time : Math.expm1(sumA * chargePerFrame * time) / sumA;
    }

    /** Eq. 7, with any higher orders. */
    @Override
    public double signal(double charge) {
        double loss = 0;
        for (int n = nonLinearity.size() - 1; n >= 0; n--) {
            loss = (loss + nonLinearity.get(n)) * charge;
        }
        return charge * (1 - loss) / gain;
    }

    @Override
    public double response(double charge) {
        double loss = 0;
        for (int n = nonLinearity.size() - 1; n >= 0; n--) {
            loss = (loss + (n + 2) * nonLinearity.get(n)) * charge;
        }
        return (1 - loss) / gain;
    }
}
