package org.flatcorr.measure.survey.mend;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.measure.survey.LightCurve;
import org.flatcorr.measure.survey.Notices;
import org.flatcorr.measure.survey.RampSample;
import org.flatcorr.measure.tile.Digitizer;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.ramp.Ramp;

/**
 * Settles the reset frame: the user's, else the files', else what the flats and darks show. See "The reset" in
 * docs/input-checks.md.
 */
final class ResetChoice {
    /** Only flats with this share of the brightest one's light are asked, and of those that agree the brightest. */
    private static final double BRIGHT = 0.3;

    /** Two flats started at different times if their resets are this share of a step apart, beyond their doubts. */
    private static final double APART = 0.3;

    /** Headers that agree to this many frame times state the same reset. */
    private static final double SAME = 0.01;

    private final List<LightCurve> flats;
    private final List<LightCurve> darks;
    private final OptionalDouble typed;
    private final OptionalDouble stated;
    private final double assumed;
    private final List<ResetEvidence> evidence;

    /** The evidence with which most flats agree. */
    private final Optional<ResetEvidence> leading;

    ResetChoice(List<LightCurve> flats, List<LightCurve> darks, OptionalDouble typed) {
        this.flats = flats;
        this.darks = darks;
        this.typed = typed;
        stated = typed.isPresent() ? OptionalDouble.empty() : stated(flats);
        assumed = typed.orElse(stated.orElse(1));
        Digitizer digitizer =
                RampSample.digitizer(flats.stream().map(LightCurve::sample).toList());
        double brightest = flats.stream().mapToDouble(LightCurve::rate).max().orElseThrow();
        evidence = flats.stream()
                .filter(flat -> flat.rate() >= BRIGHT * brightest
                        && assumed < flat.ramp().frames())
                .flatMap(flat -> ResetEvidence.of(flat, darks, digitizer).stream())
                .toList();
        leading = evidence.stream()
                .max(Comparator.comparingLong((ResetEvidence one) -> evidence.stream()
                                .filter(other -> agree(one, other))
                                .count())
                        .thenComparing(one -> Math.abs(one.clock() - clockOf(one, assumed)) <= one.doubt())
                        .thenComparingDouble(one -> one.flat().rate()));
    }

    /** The reset frame that the flats' files state, if any does. */
    static OptionalDouble stated(List<LightCurve> flats) {
        List<Ramp> stating = flats.stream()
                .map(LightCurve::ramp)
                .filter(flat -> flat.stated().reset().isPresent())
                .toList();
        for (Ramp flat : stating) {
            double own = flat.stated().reset().orElseThrow();
            double first = stating.get(0).stated().reset().orElseThrow();
            if (Math.abs(own - first) > SAME) {
                throw new InputException(Text.format(
                        "The reset times differ: %s states frame %s, but %s states %s. Give exposures that were read in"
                                + " the same way, or --reset-frame.",
                        flat.name(), Text.number(own), stating.get(0).name(), Text.number(first)));
            }
        }
        // A file states a value of its pattern's clock, which above 1 is no frame number if the reads are uneven.
        return stating.stream()
                .mapToDouble(flat ->
                        flat.pattern().resetFrameAt(flat.stated().reset().orElseThrow()))
                .findFirst();
    }

    /** The flats without those that started at another time than most, as long as two are left. */
    List<LightCurve> flatsInStep(Notices notices) {
        List<ResetEvidence> odd = evidence.stream()
                .filter(one -> !agree(one, leading.orElseThrow()))
                .toList();
        boolean spare = flats.size() - odd.size() >= 2;
        for (ResetEvidence one : odd) {
            double lead = leading.orElseThrow().clock() - one.clock();
            String text = Text.format(
                    "%s is out of step with %s: its ramp is %.1f frame times %s. Its first frames %s, or its bias differs. %s",
                    one.flat().ramp().name(),
                    leading.orElseThrow().flat().ramp().name(),
                    Math.abs(lead),
                    lead > 0 ? "ahead" : "behind",
                    lead > 0 ? "were lost" : "came before the light",
                    spare ? "It is left out." : "That biases the gain and beta. Give flats that start alike.");
            notices.warn(text);
            if (spare) {
                notices.note(text);
            }
        }
        return flats.stream()
                .filter(flat ->
                        !spare || odd.stream().noneMatch(one -> one.flat().equals(flat)))
                .toList();
    }

    /** The reset frame to use. How it was settled is noted, and a conflict draws a warning. */
    double settle(Notices notices) {
        String opening = "Time runs from frame " + Text.number(assumed);
        String source =
                typed.isPresent() ? ", as option reset-frame says" : stated.isPresent() ? ", as the files state" : "";
        if (leading.isEmpty()) {
            notices.note(opening + (source.isEmpty() ? ", which is assumed to be the reset" : source) + ".");
            return assumed;
        }
        ResetEvidence found = leading.get();
        double clock = clockOf(found, assumed);
        if (Math.abs(found.clock() - clock) <= found.doubt()) {
            notices.note(opening
                    + source
                    + (source.isEmpty() ? ", where the flats are at the darks' bias." : ". The darks' bias agrees."));
            return assumed;
        }
        ReadPattern pattern = found.flat().ramp().pattern();
        Optional<Boolean> denied = found.noiseDenies(clock, flats, darks);
        if (denied.orElse(false) || (found.belowDarks() && found.clock() > clock)) {
            notices.note(opening
                    + source
                    + Text.format(
                            ". The darks' bias lies %.0f DN from that of the flats, and says nothing of the reset.",
                            Math.abs(found.clock() - clock) * found.flat().rate()));
            return assumed;
        }
        double whole = Math.rint(found.clock());
        double shown = Math.min(
                        found.frame(),
                        Math.rint(10
                                        * pattern.resetFrameAt(
                                                Math.abs(found.clock() - whole) <= found.doubt()
                                                        ? whole
                                                        : found.clock()))
                                / 10)
                + 0.0;
        String finding = Text.format(
                "At frame %d, %s lies %.0f DN above the darks' bias, so the flats are empty at frame %s and not at frame %s.",
                found.frame(), found.flat().ramp().name(), found.height(), Text.number(shown), Text.number(assumed));
        if (!source.isEmpty() || (denied.isEmpty() && !found.flat().sample().hasReferences())) {
            notices.warn(finding + " " + opening + source
                    + ". Unless the bias differs between flats and darks, give --reset-frame " + Text.number(shown)
                    + " (TIMEREF in a configuration): the gain and beta depend on it.");
            notices.note(opening + source + ", although the darks' bias points to frame " + Text.number(shown) + ".");
            return assumed;
        }
        // A first read one frame time after the reset is as usual as one at the reset.
        if (shown != 0) {
            notices.warn(finding + " Time is counted from there, as --reset-frame " + Text.number(shown)
                    + " does. Give the true value if you know it."
                    + (shown < 0
                            ? " So far from the first frame, the ramp fit's gain and beta have large errors; --nlpoly 2 narrows them if the response is a parabola."
                            : ""));
        }
        notices.note("Time runs from frame " + Text.number(shown) + ", where the flats' ramps meet the darks' bias.");
        return shown;
    }

    private static double clockOf(ResetEvidence one, double resetFrame) {
        return one.flat().ramp().pattern().clockAt(resetFrame);
    }

    private static boolean agree(ResetEvidence one, ResetEvidence other) {
        return Math.abs(one.clock() - other.clock())
                <= one.doubt() + other.doubt() + APART * one.flat().duration(1, 2);
    }
}
