package org.flatcorr.analysis.noise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flatcorr.base.Text;
import org.flatcorr.measure.noise.DarkSet;
import org.flatcorr.measure.noise.NoisePass;
import org.flatcorr.measure.noise.ReadOrder;
import org.flatcorr.result.Result;
import org.flatcorr.result.Wording;
import org.flatcorr.result.quantity.NoiseQuantities;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Spread;

/** What a user must know before quoting the values of some darks. */
final class DarkWarnings {
    private static final double SIGMAS = 5;

    /** A cooled detector's dark current is below this, in DN per frame time. */
    private static final double BRIGHT = 2;

    /** A bend or an odd dark matters from this share of the dark current. */
    private static final double MATTERS = 0.2;

    /** Below this many steps of the values, noise and rounding no longer add as variances. */
    private static final double RESOLVED = 0.5;

    /** If the converter cuts off this share of the pixels in some darks, the noise of the others is about 2% low. */
    private static final double CLIPPED = 0.01;

    private DarkWarnings() {}

    static List<String> of(Result result, NoisePass pass, DarkSet set, boolean allowLight) {
        List<String> warnings = new ArrayList<>();
        Estimate current = result.estimate(NoiseQuantities.DARK_CURRENT.dn());
        if (!set.references().exist()) {
            warnings.add(
                    "The darks have no reference pixels, so the drift of the bias stays in the dark current and the"
                            + " total noise.");
        }
        if (!pass.order().hasLevels()) {
            warnings.add("A channel is under " + ReadOrder.SHORTEST + " pixels wide, so 1/f noise is not measured, and"
                    + " stays in the read noise and the reset noise.");
        }
        double clipped = clippedShare(pass, set);
        if (clipped > CLIPPED) {
            warnings.add(Text.format(
                    "In %.0f%% of the pixels the first frame is undefined or at a limit of the converter in some darks only."
                            + " If the converter cuts the noise off, the noises are too low, and the bias and the dark current"
                            + " are off. Set the bias further from that limit.",
                    100 * clipped));
        }
        if (!allowLight && current.value() > BRIGHT && current.pull(0) > SIGMAS) {
            warnings.add(Text.format(
                    "The darks gain %.3g DN per frame, which is much for a cooled detector. They may have light in them."
                            + " Option --allow-light says that this is dark current.",
                    current.value()));
        }
        if (current.pull(0) < -SIGMAS) {
            warnings.add("The dark current is negative. Check --polarity, or leave out the frames that settle after the"
                    + " reset with --range.");
        }
        Estimate bend = pass.trends().bend();
        if (Math.abs(bend.pull(0)) > SIGMAS && Math.abs(bend.value()) > MATTERS * Math.abs(current.value())) {
            warnings.add(Text.format(
                    "The darks' mean ramp is bent: its first third gains %+.2g DN per frame more than the rest. Settling or"
                            + " persistence is in the dark current. Leave out the first frames with --range.",
                    bend.value()));
        }
        oddDarks(pass, set).ifPresent(warnings::add);
        if (result.estimate(NoiseQuantities.READ_NOISE.dn()).value() < RESOLVED * set.quantum()) {
            warnings.add("The read noise is under half a step of the values, so rounding hides it. The noises are not"
                    + " reliable.");
        }
        return warnings;
    }

    /** The share of the pixels whose first frame has a value in some darks, but not in all. */
    private static double clippedShare(NoisePass pass, DarkSet set) {
        int pixels = set.geometry().width() * set.geometry().height();
        int darks = set.darks().size();
        int clipped = 0;
        for (int pixel = 0; pixel < pixels; pixel++) {
            int defined = pass.pixels().firsts(pixel);
            clipped += defined > 0 && defined < darks ? 1 : 0;
        }
        return (double) clipped / pixels;
    }

    /** The checks before the pass see only a gross leak. Here every pixel has been read. */
    private static Optional<String> oddDarks(NoisePass pass, DarkSet set) {
        double[] rates = pass.trends().rates();
        double[] sorted = rates.clone();
        Spread spread = Spread.of(sorted);
        Arrays.sort(sorted);
        double usual = sorted[(sorted.length - 1) / 2];
        // Slow drifts move a slope by about twice what the ramp's roughness says. A few darks have no robust spread.
        double sigma =
                Math.max(2 * Math.sqrt(pass.trends().leastRateVariance()), rates.length < 8 ? 0 : spread.sigma());
        List<Integer> odd = IntStream.range(0, rates.length)
                .filter(i -> rates[i] - usual > Math.max(SIGMAS * sigma, MATTERS * Math.abs(usual)))
                .boxed()
                .toList();
        return odd.stream()
                .max(Comparator.comparingDouble(i -> rates[i]))
                .map(worst -> Text.format(
                        "The darks differ in their dark current: %s gains %.2g DN per frame, and most gain %.2g. That"
                                + " raises the total noise and the dark current. Look for light or persistence in %s.",
                        set.darks().get(worst).name(), rates[worst], usual, Wording.count(odd.size(), "dark")));
    }
}
