package org.flatcorr.job.command;

import java.util.Optional;
import java.util.function.Supplier;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.stars.StarGrowth;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionException;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Syntax;

/** The part of {@code predict} that says how much a star grows. */
final class StarPrediction {
    static final Option<Double> SIGMA = Option.of(
            "star-sigma",
            Syntax.real(0.4, 5),
            "Also predicts the growth of a round Gaussian star of this width before binning, in pixels.");
    static final Option<Double> FLUX = Option.of("star-flux", Syntax.real(1, 1e9), "That star's whole charge, in e.");
    static final Option<Double> PEAK = Option.of(
            "star-peak-charge",
            Syntax.real(1, 1e7),
            "In place of star-flux: the charge in the brightest pixel of a centred star, in e. Default: 50000.");

    private static final double DEFAULT_PEAK = 50_000;

    /** An edge that moves further than this, in pixels, no longer meets the light that is assumed to lie on it. */
    private static final double FURTHEST = 0.25;

    private StarPrediction() {}

    /** The star that {@code given} describes, if it does, on a detector whose edges move as {@code potential} says. */
    static Optional<StarGrowth> of(OptionValues given, Supplier<Kernel> potential) {
        if (!given.has(SIGMA) && !given.has(FLUX) && !given.has(PEAK)) {
            return Optional.empty();
        }
        if (given.has(FLUX) && given.has(PEAK)) {
            throw new OptionException(
                    PEAK, "Options star-flux and star-peak-charge both set the star's brightness. Give only one.");
        }
        double sigma = given.get(SIGMA);
        double flux = given.find(FLUX).orElse(given.find(PEAK).orElse(DEFAULT_PEAK) / StarGrowth.peakShare(sigma));
        Kernel edges = potential.get();
        if (flux * StarGrowth.peakShare(sigma) * edges.largestMagnitude() > FURTHEST) {
            throw new InputException(Text.format(
                    "A star with %.0f e in its brightest pixel would move the pixels' edges too far for the model. Give a fainter one.",
                    flux * StarGrowth.peakShare(sigma)));
        }
        return Optional.of(StarGrowth.of(edges, sigma, flux));
    }

    static String describe(StarGrowth star) {
        return Text.format(
                        "A star of sigma = %s pixels and %.0f e, with %.0f e in its brightest pixel, before IPC and non-linearity:\n",
                        Text.number(star.sigma()), star.flux(), star.peak())
                + "  moments     T faint  T bright  growth of T  of its width         e1         e2\n"
                + row("adaptive", star.adaptive())
                + row("unweighted", star.unweighted())
                + "T = Mxx + Myy, in square pixels. The growth is in proportion to the flux.\n";
    }

    private static String row(String name, StarGrowth.ShapeChange change) {
        return Text.format(
                "  %-10s %8.4f %9.4f %11.3f%% %12.3f%% %10.6f %10.6f\n",
                name,
                change.faint().size(),
                change.bright().size(),
                100 * change.growth(),
                100 * (Math.sqrt(1 + change.growth()) - 1),
                change.bright().e1(),
                change.bright().e2());
    }
}
