package org.flatcorr.model.stars;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.flatcorr.model.Kernel;

/**
 * How the brighter-fatter effect changes a round Gaussian star, in the collected charge: before IPC and non-linearity.
 * Each pair of moments is the mean over the star's places within a pixel.
 *
 * @param peak the charge in e of the brightest pixel of a centred star, without the effect
 */
public record StarGrowth(double sigma, double flux, double peak, ShapeChange unweighted, ShapeChange adaptive) {
    /** The places of the star along each axis of a pixel. */
    private static final int PLACES = 4;

    /** The exposure is integrated in so many steps, by the midpoint rule. */
    private static final int STEPS = 4;

    /** The moments of a very faint star, and those of the bright one. */
    public record ShapeChange(StarMoments faint, StarMoments bright) {
        /** ΔT/T. */
        public double growth() {
            return bright.size() / faint.size() - 1;
        }
    }

    /**
     * For a star that collects {@code flux} electrons in all.
     *
     * @param potential from {@link EdgePotential}
     */
    public static StarGrowth of(Kernel potential, double sigma, double flux) {
        List<Kernel> faint = new ArrayList<>();
        List<Kernel> bright = new ArrayList<>();
        for (int place = 0; place < PLACES * PLACES; place++) {
            int row = place / PLACES;
            GaussianStar star =
                    new GaussianStar((place % PLACES + 0.5) / PLACES - 0.5, (row + 0.5) / PLACES - 0.5, sigma);
            faint.add(Kernel.of(star.reach(), star::inPixel));
            bright.add(collect(star, potential, flux));
        }
        return new StarGrowth(
                sigma,
                flux,
                flux * peakShare(sigma),
                new ShapeChange(mean(faint, StarMoments::unweighted), mean(bright, StarMoments::unweighted)),
                new ShapeChange(mean(faint, StarMoments::adaptive), mean(bright, StarMoments::adaptive)));
    }

    /** The share of a centred star's light in its brightest pixel. */
    public static double peakShare(double sigma) {
        return new GaussianStar(0, 0, sigma).inPixel(0, 0);
    }

    private static Kernel collect(GaussianStar star, Kernel potential, double flux) {
        int radius = star.reach();
        Kernel light = Kernel.of(radius, star::inPixel);
        Kernel alongX = Kernel.of(radius + 1, star::onEdgeAlongX);
        Kernel alongY = Kernel.of(radius + 1, star::onEdgeAlongY);
        UnaryOperator<Kernel> rate = charge -> {
            Kernel p = potential.flipped().convolve(charge);
            return Kernel.of(
                    radius,
                    (i, j) -> light.at(i, j)
                            + alongX.at(i, j) * (p.at(i + 1, j) - p.at(i, j))
                            + alongX.at(i - 1, j) * (p.at(i - 1, j) - p.at(i, j))
                            + alongY.at(i, j) * (p.at(i, j + 1) - p.at(i, j))
                            + alongY.at(i, j - 1) * (p.at(i, j - 1) - p.at(i, j)));
        };
        Kernel charge = Kernel.ZERO;
        for (int step = 0; step < STEPS; step++) {
            Kernel halfway = charge.plus(rate.apply(charge).times(flux / STEPS / 2));
            charge = charge.plus(rate.apply(halfway).times(flux / STEPS));
        }
        return charge;
    }

    private static StarMoments mean(List<Kernel> images, Function<Kernel, StarMoments> measure) {
        return images.stream()
                .map(measure)
                .reduce(StarMoments::plus)
                .orElseThrow()
                .times(1.0 / images.size());
    }
}
