package org.flatcorr.model.theory;

import org.flatcorr.model.Kernel;
import org.flatcorr.model.Lag;

/**
 * The discrete Fourier transform between a kernel and a periodic grid of wave vectors k = 2π·(kx, ky)/side, for an odd
 * side. Only kx ≥ 0 is kept, since the kernels are real. A spectrum is an array with ky changing fastest.
 *
 * <p>The sums are direct: the grids are small, and few lags are wanted of them.
 */
final class FourierGrid {
    private final int side;
    private final int size;
    private final double[] cos;
    private final double[] sin;

    FourierGrid(int side) {
        this.side = side;
        this.size = side * (side / 2 + 1);
        cos = new double[side];
        sin = new double[side];
        for (int i = 0; i < side; i++) {
            cos[i] = Math.cos(2 * Math.PI * i / side);
            sin[i] = Math.sin(2 * Math.PI * i / side);
        }
    }

    /** The number of wave vectors kept. The first is k = 0. */
    int size() {
        return size;
    }

    /** The real part of Ã(k) = Σ A(Δ)·exp(+i k·Δ). */
    double[] real(Kernel kernel) {
        return transform(kernel, cos);
    }

    /** The imaginary part of Ã(k). */
    double[] imaginary(Kernel kernel) {
        return transform(kernel, sin);
    }

    /** The mean over k of spectrum(k)·exp(+i k·Δ). */
    Kernel toLags(double[] re, double[] im, int radius) {
        return Kernel.of(radius, (dx, dy) -> {
            int stepY = Math.floorMod(dy, side);
            double sum = 0;
            for (int kx = 0, k = 0; k < size; kx++) {
                double row = 0;
                int phase = Math.floorMod(kx * dx, side);
                for (int ky = 0; ky < side; ky++, k++) {
                    row += re[k] * cos[phase] - im[k] * sin[phase];
                    phase = advance(phase, stepY);
                }
                sum += kx == 0 ? row : 2 * row;
            }
            return sum / (side * side);
        });
    }

    private double[] transform(Kernel kernel, double[] wave) {
        double[] out = new double[size];
        for (Lag lag : Lag.within(kernel.radius())) {
            double value = kernel.at(lag);
            int stepY = Math.floorMod(lag.dy(), side);
            for (int kx = 0, k = 0; value != 0 && k < size; kx++) {
                int phase = Math.floorMod(kx * lag.dx(), side);
                for (int ky = 0; ky < side; ky++, k++) {
                    out[k] += value * wave[phase];
                    phase = advance(phase, stepY);
                }
            }
        }
        return out;
    }

    /** The sum of two phases, in units of 2π/side and modulo a whole turn. */
    private int advance(int phase, int step) {
        return phase + step >= side ? phase + step - side : phase + step;
    }
}
