package org.flatcorr.model.theory;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.time.Frames;
import org.flatcorr.model.time.ReadPattern;

/**
 * The covariance of a flat's frames to all orders in the BFE and the non-linearity, after Freudenburg et al. 2020
 * (PASP 132, 074504). The moment equations of Hirata &amp; Choi 2020 (eqs. 39 and 42) are linear in the covariance and
 * the same at every pixel, so they solve exactly for each wave vector k. P is the cross spectrum of the charge at two
 * times, and R the response of the readout about the mean charge Q̄ (eq. 37), with s = dS/dQ.
 *
 * <p>With Ã(k) = Σ A(Δ)·exp(+i k·Δ), u = 2·Re ã − Σa and t₁ ≤ t₂,
 *
 * <pre>
 * P(k) = exp(Σa·I·t₁) · (exp(u·I·t₁) − 1)/u · exp(ã·I·(t₂ − t₁))
 * R(k,t) = s(t) · (K̃ + K̃′·Q̄(t))
 * Cov[S(x,t₁), S(x+Δ,t₂)] = mean over k of R(k,t₁)·R(k,t₂)·P(k)·exp(+i k·Δ)
 * </pre>
 *
 * <p>The product splits into a factor for the earlier read and one for the later, so a frame that averages reads needs
 * only the means of the two. An instance computes frames as they are asked for, and is for one thread.
 */
public final class AllOrderModel {
    /**
     * One frame's part in R·R·P, at each k. Each is a mean over the frame's reads.
     *
     * <p>As the earlier frame its factor is R·P(t,t)·exp(−ã·I·t), and as the later one R·exp(+ã·I·t); both are complex.
     *
     * @param own its covariance with itself, which is real
     */
    private record Factors(double[] earlyRe, double[] earlyIm, double[] lateRe, double[] lateIm, double[] own) {}

    private final Detector detector;
    private final DoubleUnaryOperator response;
    private final ReadPattern times;
    private final FourierGrid grid;

    /** The transforms ã, K̃ and K̃′ at each k. The last two are real, since those kernels are even. */
    private final double[] areaRe;

    private final double[] areaIm;
    private final double[] ipc;
    private final double[] nlIpc;

    /** By frame number, so the first element is unused; null until a frame is asked for. */
    private final Factors[] factors;

    /** The model for the detector's own non-linearity, good out to lags of {@code radius}. */
    public AllOrderModel(Detector detector, ReadPattern sinceReset, int radius) {
        this(detector, time -> detector.response(detector.meanCharge(time)), sinceReset, radius);
    }

    /** The model for any non-linearity: {@code response} gives s(t) = dS/dQ in DN/e at the mean charge. */
    public AllOrderModel(Detector detector, DoubleUnaryOperator response, ReadPattern sinceReset, int radius) {
        this.detector = detector;
        this.response = response;
        this.times = sinceReset;
        Kernel area = detector.areaKernel();
        // A lag wraps round the grid only at the fifth order in the kernel's outermost values.
        grid = new FourierGrid((Math.max(2 * radius, radius + 4 * Math.max(2, area.radius())) + 2) | 1);
        areaRe = grid.real(area);
        areaIm = grid.imaginary(area);
        ipc = grid.real(detector.ipc().kernel());
        nlIpc = grid.real(detector.nlIpc());
        factors = new Factors[sinceReset.frames() + 1];
    }

    /** The sum of C_abcd (eq. 12) over {@code terms}, in DN². */
    public Kernel sum(List<Frames> terms, int radius) {
        double[] re = new double[grid.size()];
        double[] im = new double[grid.size()];
        for (Frames f : terms) {
            add(f.a(), f.c(), 1, re, im);
            add(f.a(), f.d(), -1, re, im);
            add(f.b(), f.c(), -1, re, im);
            add(f.b(), f.d(), 1, re, im);
        }
        return grid.toLags(re, im, radius);
    }

    /** Cov[S(x, first), S(x+Δ, second)] in DN², for two frames in either order. */
    public Kernel covariance(int first, int second, int radius) {
        double[] re = new double[grid.size()];
        double[] im = new double[grid.size()];
        add(first, second, 1, re, im);
        return grid.toLags(re, im, radius);
    }

    /** Adds {@code sign} times the cross spectrum of two frames. Exchanging them conjugates it. */
    private void add(int first, int second, double sign, double[] re, double[] im) {
        Factors early = factors(Math.min(first, second));
        if (first == second) {
            for (int k = 0; k < re.length; k++) {
                re[k] += sign * early.own[k];
            }
            return;
        }
        Factors late = factors(Math.max(first, second));
        double imaginarySign = first < second ? sign : -sign;
        for (int k = 0; k < re.length; k++) {
            re[k] += sign * (early.earlyRe[k] * late.lateRe[k] - early.earlyIm[k] * late.lateIm[k]);
            im[k] += imaginarySign * (early.earlyRe[k] * late.lateIm[k] + early.earlyIm[k] * late.lateRe[k]);
        }
    }

    private Factors factors(int frame) {
        if (factors[frame] == null) {
            int n = grid.size();
            Factors sums = new Factors(new double[n], new double[n], new double[n], new double[n], new double[n]);
            double[] reads = times.reads(frame);
            for (double read : reads) {
                addRead(Math.max(0, read), 1.0 / reads.length, sums);
            }
            factors[frame] = sums;
        }
        return factors[frame];
    }

    /** Adds a read to its frame's factors. The reads must come in order of time. */
    private void addRead(double time, double weight, Factors sums) {
        double charge = detector.chargePerFrame() * time;
        double slope = weight * response.applyAsDouble(time);
        double mean = detector.meanCharge(time);
        double efficiency = Math.exp(detector.sumA() * charge);
        for (int k = 0; k < grid.size(); k++) {
            double u = 2 * areaRe[k] - detector.sumA();
            double variance = efficiency * (u == 0 ? charge : Math.expm1(u * charge) / u);
            double r = slope * (ipc[k] + nlIpc[k] * mean);
            double growth = Math.exp(areaRe[k] * charge);
            double cos = Math.cos(areaIm[k] * charge);
            double sin = Math.sin(areaIm[k] * charge);
            double lateRe = r * growth * cos;
            double lateIm = r * growth * sin;
            // This read with itself, and in both orders with the frame's earlier reads.
            sums.own[k] += r * r * variance + 2 * (sums.earlyRe[k] * lateRe - sums.earlyIm[k] * lateIm);
            sums.earlyRe[k] += r * variance / growth * cos;
            sums.earlyIm[k] -= r * variance / growth * sin;
            sums.lateRe[k] += lateRe;
            sums.lateIm[k] += lateIm;
        }
    }
}
