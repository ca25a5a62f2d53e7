package org.flatcorr.analysis.correct;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Lag;

/**
 * Makes noiseless ramps of stars without any of FlatCorr's physics. Each pixel gets the exact integral of a Gaussian over
 * its own displaced rectangle. Its edges follow a made-up, lopsided potential.
 */
final class RainOfLight {
    static final int SIDE = 96;
    static final int SPACING = 24;
    static final double GAIN = 2;
    static final double BETA = 0.6e-6;
    static final double ALPHA_H = 0.018;
    static final double ALPHA_V = 0.013;
    static final double BIAS = 5000;

    /** In pixels per electron. It is stronger along x and along one diagonal. */
    static final Kernel POTENTIAL = Kernel.ofRows(
                    new double[] {0.14, 0.08, 0.02}, new double[] {0.26, 0.52, 0.22}, new double[] {0.02, 0.06, 0.12})
            .times(1e-6);

    private static final int SUBSTEPS = 2;

    private final double sigma;
    private final double flux;
    private final double strength;
    private double[][] charge = new double[SIDE][SIDE];

    /** For stars that put about {@code peak} electrons per frame time in their middle, and {@code strength} times the potential. */
    RainOfLight(double sigma, double peak, double strength) {
        this.sigma = sigma;
        this.strength = strength;
        flux = peak * 2 * Math.PI * (sigma * sigma + 1 / 12.0);
    }

    /** The kernel of area changes: the potential's Laplacian. */
    static Kernel areaKernel() {
        return POTENTIAL.convolve(Kernel.cross(-4, 1, 1));
    }

    /** Lets a frame time pass. */
    void advance() {
        for (int step = 0; step < SUBSTEPS; step++) {
            charge = plus(charge, 1.0 / SUBSTEPS, rate(plus(charge, 0.5 / SUBSTEPS, rate(charge))));
        }
    }

    /** The charge in e, row after row. */
    float[] charge() {
        return image((x, y) -> charge[y][x]);
    }

    /** The raw values in DN. */
    float[] raw() {
        return image((x, y) -> {
            double own = charge[y][x];
            double coupled = own
                    + ALPHA_H * (at(charge, x - 1, y) + at(charge, x + 1, y) - 2 * own)
                    + ALPHA_V * (at(charge, x, y - 1) + at(charge, x, y + 1) - 2 * own);
            return BIAS + (coupled - BETA * coupled * coupled) / GAIN;
        });
    }

    /** The flux, and the unweighted second moments xx, yy and xy, averaged over the stars. */
    static double[] moments(float[] image) {
        double[] mean = new double[4];
        int stars = SIDE / SPACING;
        for (int star = 0; star < stars * stars; star++) {
            double[] sums = new double[6];
            for (int y = 0; y < SPACING; y++) {
                for (int x = 0; x < SPACING; x++) {
                    double[] terms = {1, x, y, x * x, y * y, x * y};
                    for (int k = 0; k < terms.length; k++) {
                        sums[k] += terms[k] * image[(star / stars * SPACING + y) * SIDE + star % stars * SPACING + x];
                    }
                }
            }
            double x = sums[1] / sums[0];
            double y = sums[2] / sums[0];
            double[] own = {sums[0], sums[3] / sums[0] - x * x, sums[4] / sums[0] - y * y, sums[5] / sums[0] - x * y};
            Arrays.setAll(mean, k -> mean[k] + own[k] / (stars * stars));
        }
        return mean;
    }

    private double[][] rate(double[][] held) {
        double[][] p = new double[SIDE][SIDE];
        for (int i = 0; i < SIDE * SIDE; i++) {
            for (Lag lag : Lag.within(1)) {
                p[i / SIDE][i % SIDE] +=
                        strength * POTENTIAL.at(lag) * at(held, i % SIDE + lag.dx(), i / SIDE + lag.dy());
            }
        }
        double[][] rate = new double[SIDE][SIDE];
        for (int y = 0; y < SIDE; y++) {
            for (int x = 0; x < SIDE; x++) {
                double u = offset(x);
                double v = offset(y);
                double alongX = between(u - 0.5 + p[y][x] - at(p, x - 1, y), u + 0.5 + at(p, x + 1, y) - p[y][x]);
                double alongY = between(v - 0.5 + p[y][x] - at(p, x, y - 1), v + 0.5 + at(p, x, y + 1) - p[y][x]);
                double plainX = between(u - 0.5, u + 0.5);
                double plainY = between(v - 0.5, v + 0.5);
                // Without the corners, whose overlaps would not conserve the light.
                rate[y][x] = flux * (alongX * plainY + plainX * alongY - plainX * plainY);
            }
        }
        return rate;
    }

    /** From the nearest star. The stars take even steps across a pixel. */
    private static double offset(int coordinate) {
        int star = coordinate / SPACING;
        return coordinate % SPACING - (SPACING - 1) / 2.0 - (star - 1.5) * SPACING / SIDE;
    }

    private double between(double low, double high) {
        return Math.abs(low) > 7 * sigma + 1
                ? 0
                : (Erf.erf(high / sigma / Math.sqrt(2)) - Erf.erf(low / sigma / Math.sqrt(2))) / 2;
    }

    private static double[][] plus(double[][] first, double factor, double[][] second) {
        double[][] sum = new double[SIDE][SIDE];
        Arrays.setAll(
                sum,
                y -> IntStream.range(0, SIDE)
                        .mapToDouble(x -> first[y][x] + factor * second[y][x])
                        .toArray());
        return sum;
    }

    private static double at(double[][] image, int x, int y) {
        return x < 0 || y < 0 || x >= SIDE || y >= SIDE ? 0 : image[y][x];
    }

    private static float[] image(Kernel.Values values) {
        float[] image = new float[SIDE * SIDE];
        for (int i = 0; i < image.length; i++) {
            image[i] = (float) values.at(i % SIDE, i / SIDE);
        }
        return image;
    }
}
