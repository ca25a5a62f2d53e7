package org.flatcorr.fit.exposures;

import java.util.List;
import org.flatcorr.base.Text;
import org.flatcorr.model.Detector;
import org.flatcorr.result.section.Consistency;
import org.flatcorr.stats.Estimate;

/** The warning about a {@link Disagreement} between flats: what was seen, its likeliest cause, and what was done. */
public final class FaultWarnings {
    private FaultWarnings() {}

    /** If {@code kept}, the flats stay together in the fit. */
    public static String of(Screening screening, Disagreement fault, boolean kept) {
        boolean single = fault.flats().size() == 1;
        String done = kept
                ? " Option keep-flats keeps it in the fit, and the systematic errors allow for that. Run without the option for better values."
                : single
                        ? " It was left out. --keep-flats keeps it."
                        : " Flats were compared only within their groups. --keep-flats compares them all.";
        return screening.names(fault.flats()) + (single ? ofOne(screening, fault) : ofGroup(fault)) + done;
    }

    private static String ofGroup(Disagreement fault) {
        return Text.format(
                " share a pixel pattern that differs from the other flats' by %.2g%% rms, which imitates the kernel's centre. The likeliest cause is another filter, temperature or day.",
                patternPercent(fault));
    }

    private static String ofOne(Screening screening, Disagreement fault) {
        int flat = fault.flats().get(0);
        List<Integer> level =
                screening.plan().levels().get(screening.plan().levelOf(flat)).flats();
        boolean first = level.get(0) == flat;
        return switch (fault.trait()) {
            case SHAPE ->
                " differs from the other flats in the shape of its ramp"
                        + shape(fault.gap(), first, screening.offsets(flat).centre())
                        + (level.get(level.size() - 1) == flat
                                ? " It is the last, so it may be the only one for which the lamp had settled. If so, take the flats again."
                                : "");
            case VARIANCE ->
                Text.format(
                        " differs from the other flats in its variance, by %s%% at the same signal. The likeliest cause is %s.",
                        fault.gap(),
                        fault.gap().value() > 0
                                ? "extra noise in that exposure, or another gain setting"
                                : (first ? "traps that it filled, since it is the first, or else " : "")
                                        + "another gain setting, or processing that smoothed or averaged it");
            case PATTERN ->
                Text.format(
                        " differs from the other flats in its pixel pattern, by %.2g%% rms, which imitates the kernel's centre. %s",
                        patternPercent(fault),
                        first
                                ? "It is the first, so the likeliest cause is traps that it filled, or persistence. Take a spare flat first."
                                : "The likeliest cause is persistence, or another filter or temperature.");
        };
    }

    private static String shape(Estimate drift, boolean first, Estimate centre) {
        // A lamp acts on all pixels alike, and traps do not.
        if (centre.pull(0) >= Consistency.FAILS) {
            return ", and in its pixel pattern. The likeliest cause is traps that it filled, or persistence.";
        }
        if (!(Math.abs(drift.pull(0)) >= Consistency.WIDENS)) {
            return ". The likeliest cause is a flicker of the lamp, a jump of the bias, or a bad frame.";
        }
        String cause = !first
                ? "a lamp that drifts"
                : drift.value() > 0
                        ? "a lamp that is still warming up"
                        : "traps that the first flat fills, persistence, or a lamp that settles";
        return Text.format(
                ": its light %s by %.2g%% more. The likeliest cause is %s.",
                drift.value() > 0 ? "rises" : "falls", Math.abs(drift.value()), cause);
    }

    private static double patternPercent(Disagreement fault) {
        return Math.sqrt(Math.max(0, fault.gap().value()) * Detector.PPM) / Detector.PERCENT;
    }
}
