package org.flatcorr.model.stars;

import org.flatcorr.model.Kernel;

/** The central second moments of a star's image, in pixels². */
public record StarMoments(double xx, double yy, double xy) {
    private static final int ADAPTIVE_ROUNDS = 60;

    /** With every pixel weighted alike. */
    public static StarMoments unweighted(Kernel image) {
        return around(centroid(image), image);
    }

    /**
     * The moments of the Gaussian that fits the image best (Bernstein &amp; Jarvis 2002, AJ 123, 583). Weighted with that
     * Gaussian, an image shows half of them.
     */
    public static StarMoments adaptive(Kernel image) {
        double[] centre = centroid(image);
        StarMoments moments = around(centre, image);
        for (int round = 0; round < ADAPTIVE_ROUNDS; round++) {
            Kernel weighted = moments.weigh(image, centre);
            centre = centroid(weighted);
            moments = around(centre, weighted).times(2);
        }
        return moments;
    }

    /** T = xx + yy. */
    public double size() {
        return xx + yy;
    }

    /** (xx − yy)/T. */
    public double e1() {
        return (xx - yy) / size();
    }

    /** 2xy/T. */
    public double e2() {
        return 2 * xy / size();
    }

    StarMoments plus(StarMoments other) {
        return new StarMoments(xx + other.xx, yy + other.yy, xy + other.xy);
    }

    StarMoments times(double factor) {
        return new StarMoments(xx * factor, yy * factor, xy * factor);
    }

    private Kernel weigh(Kernel image, double[] centre) {
        return Kernel.of(image.radius(), (i, j) -> {
            double x = i - centre[0];
            double y = j - centre[1];
            return image.at(i, j) * Math.exp(-(yy * x * x - 2 * xy * x * y + xx * y * y) / (2 * (xx * yy - xy * xy)));
        });
    }

    private static double[] centroid(Kernel image) {
        return new double[] {mean(image, (i, j) -> i), mean(image, (i, j) -> j)};
    }

    private static StarMoments around(double[] centre, Kernel image) {
        return new StarMoments(
                mean(image, (i, j) -> (i - centre[0]) * (i - centre[0])),
                mean(image, (i, j) -> (j - centre[1]) * (j - centre[1])),
                mean(image, (i, j) -> (i - centre[0]) * (j - centre[1])));
    }

    private static double mean(Kernel image, Kernel.Values values) {
        return Kernel.of(image.radius(), (i, j) -> image.at(i, j) * values.at(i, j))
                        .sum()
                / image.sum();
    }
}
