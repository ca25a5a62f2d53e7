package org.flatcorr.fit.curve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flatcorr.base.Text;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.stats.Vectors;

/**
 * Chooses the polynomial through the detector's mean ramp: its order, and how many of the first steps it leaves free
 * because the reset still disturbs them.
 */
public final class CurveChoice {
    private static final int USUAL_ORDER = 3;
    private static final int HIGHEST_ORDER = 5;
    private static final int MOST_SKIPPED = 3;

    /** The fewest degrees of freedom on which a further term is judged. */
    private static final int FREEDOM = 4;

    /** The relative scatter of the steps about the polynomial below which no term matters, and above which we warn. */
    private static final double NEGLIGIBLE = 1e-6;

    private static final double UNSTEADY = 5e-3;

    /** The relative doubt about the slope at the reset from which we warn. */
    private static final double UNCERTAIN = 2e-3;

    private final ReadPattern pattern;
    private final double[] steps;
    private final double shot;
    private final double meanStep;

    /** For a mean ramp with these steps, whose shot noise adds the variance {@code shot} per frame time. */
    public CurveChoice(ReadPattern pattern, double[] steps, double shot) {
        this.pattern = pattern;
        this.steps = steps;
        this.shot = shot;
        meanStep = Arrays.stream(steps).sum() / steps.length;
    }

    /** Adds one term after another, each time the one that helps more, while it stands out from the noise. */
    public CurveFitter best(Optional<Integer> fixedOrder) {
        CurveFitter chosen = of(fixedOrder.orElse(steps.length >= USUAL_ORDER + FREEDOM ? USUAL_ORDER : 2), 0);
        while (chosen.freedom() > FREEDOM && Math.sqrt(chosen.scatter(steps)) > NEGLIGIBLE * meanStep) {
            int order = chosen.order();
            int skipped = chosen.skipped();
            Optional<CurveFitter> next = Stream.concat(
                            Stream.of(order + 1)
                                    .filter(n -> n <= fixedOrder.orElse(HIGHEST_ORDER))
                                    .map(n -> of(n, skipped))
                                    .filter(f -> isNeeded(f, order)),
                            Stream.of(skipped + 1)
                                    .filter(k -> k <= MOST_SKIPPED)
                                    .map(k -> of(order, k))
                                    .filter(f -> isNeeded(f, order + skipped)))
                    .min(Comparator.comparingDouble(fitter -> fitter.scatter(steps)));
            if (next.isEmpty()) {
                break;
            }
            chosen = next.get();
        }
        return chosen;
    }

    /** Curves that each lie one independent standard deviation from the fitted one. */
    public List<RampCurve> deviations(CurveFitter fitter) {
        return fitter.deviations(fitter.noise(shot, steps)).stream()
                .map(change -> {
                    Vectors.addScaled(change, steps, 1);
                    return fitter.fit(change);
                })
                .toList();
    }

    public List<String> warnings(CurveFitter fitter) {
        List<String> warnings = new ArrayList<>();
        double scatter = Math.sqrt(fitter.scatter(steps)) / meanStep;
        if (scatter > UNSTEADY) {
            warnings.add(Text.format(
                    "The steps of the mean ramp scatter by %.1f%% about the polynomial. An unsteady lamp or bias limits"
                            + " beta, and through it the kernel's centre and sum.",
                    100 * scatter));
        }
        if (fitter.freedom() > FREEDOM) {
            // The gain is that at the reset, so it is only as good as the polynomial's slope there.
            CurveFitter higher = of(fitter.order() + 1, fitter.skipped());
            double shift =
                    Math.abs(higher.fit(steps).level() / fitter.fit(steps).level() - 1);
            if (shift > UNCERTAIN && isNeeded(higher, fitter.order())) {
                warnings.add(Text.format(
                        "The slope of the mean ramp at the reset changes by %.1f%% with one more order in its polynomial."
                                + " The gain is uncertain by as much, and beta by more. Leave a reset anomaly or the"
                                + " approach to saturation out of the range.",
                        100 * shift));
            }
        }
        return warnings;
    }

    /** The threshold is 4σ, and higher when few residuals tell the noise. */
    private boolean isNeeded(CurveFitter fitter, int term) {
        return fitter.significance(term, steps, fitter.noise(shot, steps)) > 4 * Math.sqrt(1 + 8.0 / fitter.freedom());
    }

    private CurveFitter of(int order, int skipped) {
        return new CurveFitter(pattern, order, skipped, CurveFitter.Noise.MIXED);
    }
}
