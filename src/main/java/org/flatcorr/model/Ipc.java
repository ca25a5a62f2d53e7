package org.flatcorr.model;

/**
 * Inter-pixel capacitance: the fraction of a pixel's signal that is seen in each of its neighbours. These are the α_H,
 * α_V and α_D of the kernel K in Hirata &amp; Choi 2020, eq. 8, as fractions and not in percent. Horizontal is along x.
 */
public record Ipc(double horizontal, double vertical, double diagonal) {
    public static final Ipc NONE = new Ipc(0, 0, 0);

    /** The paper's α: the mean of α_H and α_V. */
    public double mean() {
        return (horizontal + vertical) / 2;
    }

    /** K(0,0) = 1 − 4α − 4α_D: the fraction that stays in the pixel. */
    public double centre() {
        return 1 - 4 * mean() - 4 * diagonal;
    }

    /** [K²](0,0): the factor by which the coupling lowers the variance of shot noise (eq. 21). */
    public double varianceFactor() {
        return centre() * centre() + 2 * (horizontal * horizontal + vertical * vertical) + 4 * diagonal * diagonal;
    }

    /** The 3×3 kernel K, which sums to one. */
    public Kernel kernel() {
        return coupling().plus(Kernel.point(1));
    }

    /**
     * K less the identity, which sums to zero. For couplings per electron this is the NL-IPC kernel K′ (eqs. 10–11).
     */
    public Kernel coupling() {
        return Kernel.ofRows(
                new double[] {diagonal, vertical, diagonal},
                new double[] {horizontal, -2 * (horizontal + vertical) - 4 * diagonal, horizontal},
                new double[] {diagonal, vertical, diagonal});
    }

    /** [K²], the covariance that unit shot noise has after the coupling (eq. 21). It is 5×5. */
    public Kernel squared() {
        Kernel k = kernel();
        return k.convolve(k);
    }

    /** The same couplings with x and y exchanged. */
    public Ipc transposed() {
        return new Ipc(vertical, horizontal, diagonal);
    }

    /** K⁻¹ as the series Σ (1 − K)ⁿ, cut to a radius, with the centre set so that it conserves charge. */
    public Kernel inverse(int radius) {
        Kernel step = coupling().times(-1);
        Kernel sum = Kernel.point(1);
        // Each term is at most 8α times the last, so this many serve up to α = 10%.
        for (int n = 0; n < 100; n++) {
            sum = step.convolve(sum).resized(radius + 6).plus(Kernel.point(1));
        }
        Kernel cut = sum.resized(radius);
        return cut.plus(Kernel.point(1 - cut.sum()));
    }
}
