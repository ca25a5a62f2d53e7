package org.flatcorr.measure.correlate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flatcorr.base.Text;
import org.flatcorr.option.Syntax;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.stats.Estimate;

/** What a measured correlation says against itself. */
public final class CorrelationWarnings {
    private static final double FEW_USABLE = 0.75;

    /** Exposures that differ by this many standard errors disagree. Those errors come from 16 bands or more. */
    private static final double DISAGREEMENT = 5;

    /** 1/f noise that all bands share makes the read noise differ by up to this fraction between sound exposures. */
    private static final double READ_NOISE_SCATTER = 0.2;

    private CorrelationWarnings() {}

    public static List<String> of(Correlation measured, Exposures exposures, CorrelationPlan plan) {
        List<String> warnings = new ArrayList<>();
        List<Ramp> darks = new ArrayList<>(exposures.darks());
        List<Ramp> tooShort =
                darks.stream().filter(dark -> dark.frames() < plan.lastFrame()).toList();
        darks.removeIf(dark -> dark.frames() < plan.lastFrame());
        if (darks.isEmpty()) {
            warnings.add("No dark has " + plan.lastFrame() + " frames, so the read noise stays in the measured values."
                    + " The prediction has none.");
        } else {
            tooShort.forEach(dark -> warnings.add(
                    "The dark " + dark.name() + " ends before frame " + plan.lastFrame() + ", and is left out."));
        }
        if (measured.usable() < FEW_USABLE) {
            warnings.add(Text.format(
                    "Only %.0f%% of the pixels are usable in frames %d to %d, so the mask may have selected on the noise."
                            + " Left out are %s.",
                    100 * measured.usable(),
                    plan.range().first(),
                    plan.range().last(),
                    PixelFlaw.describe(measured.masked())));
        }
        measured.pickup()
                .ifPresent(pickup -> warnings.add(Text.format(
                        "The readout has periodic pickup, with a period of about %.1f pixels along %s. The darks do not cancel"
                                + " it, and it moves the values by about %.2g DN^2, which was added to their errors.",
                        pickup.period(), Syntax.word(pickup.axis()), pickup.variance())));
        disagreement(measured.flats(), exposures.flats(), "flats", measured).ifPresent(warnings::add);
        measured.darks()
                .flatMap(part -> disagreement(part, darks, "darks", measured))
                .ifPresent(warnings::add);
        return warnings;
    }

    /** What may differ between sound exposures beyond their errors, in DN²: C_abcd grows at most as the light squared. */
    private static double allowance(Correlation.Part part, Correlation measured) {
        double readNoise =
                measured.darks().map(darks -> Math.abs(darks.value().at(0, 0))).orElse(0.0);
        return 2 * part.brightnessRange() * Math.abs(part.value().at(0, 0)) + READ_NOISE_SCATTER * readNoise;
    }

    /**
     * Whatever differs between exposures, such as their fixed pattern, adds to a contrast's correlation at zero lag, and
     * most to that of the first exposure that has it. A difference within the result's error does not matter.
     */
    private static Optional<String> disagreement(
            Correlation.Part part, List<Ramp> ramps, String kind, Correlation measured) {
        List<Estimate> contrasts = part.contrasts();
        double[] values = contrasts.stream().mapToDouble(Estimate::value).toArray();
        DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
        double gap = range.getMax() - range.getMin();
        double error = Math.sqrt(2
                * contrasts.stream()
                        .mapToDouble(one -> one.error() * one.error())
                        .average()
                        .orElse(0));
        if (!(gap > DISAGREEMENT * error + allowance(part, measured)
                && gap > measured.error().at(0, 0))) {
            return Optional.empty();
        }
        int highest = IntStream.range(0, values.length)
                .filter(k -> values[k] == range.getMax())
                .findFirst()
                .orElseThrow();
        return Optional.of(Text.format(
                "The %s disagree with each other: at zero lag, %s against %s gives %.4g DN^2, but another exposure gives"
                        + " %.4g. Their fixed pattern or their noise differs, which biases the values. Give only those that agree.",
                kind,
                ramps.get(highest + 1).name(),
                highest == 0 ? ramps.get(0).name() : "those before it",
                range.getMax(),
                range.getMin()));
    }
}
