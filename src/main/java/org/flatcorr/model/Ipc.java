package org.flatcorr.model;

/** Inter-pixel capacitance: the fraction of a pixel's signal seen in each horizontal, vertical and diagonal neighbour. */
public record Ipc(double horizontal, double vertical, double diagonal) {
    public static final Ipc NONE = new Ipc(0, 0, 0);

    /** The paper's α: the mean of α_H and α_V. */
    public double mean() {
        return (horizontal + vertical) / 2;
    }

    /** The forward kernel K, which sums to one. */
    public Kernel kernel() {
        return coupling().plus(Kernel.point(1));
    }

    /** K less the identity, which sums to zero. For couplings per electron this is the NL-IPC kernel K′. */
    public Kernel coupling() {
        return Kernel.ofRows(
                new double[] {diagonal, vertical, diagonal},
                new double[] {horizontal, -2 * (horizontal + vertical) - 4 * diagonal, horizontal},
                new double[] {diagonal, vertical, diagonal});
    }

    /** [K²], the covariance that unit shot noise has after the coupling. */
    public Kernel squared() {
        Kernel k = kernel();
        return k.convolve(k);
    }

    public Ipc transposed() {
        return new Ipc(vertical, horizontal, diagonal);
    }
}
