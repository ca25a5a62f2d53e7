package org.flatcorr.measure.survey.mend;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.measure.survey.FrameAudit;
import org.flatcorr.measure.survey.FrameFault;
import org.flatcorr.measure.survey.InputChecks;
import org.flatcorr.measure.survey.LightCurve;
import org.flatcorr.measure.survey.Notices;
import org.flatcorr.measure.survey.RampSample;
import org.flatcorr.measure.tile.Digitizer;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Ramp;

/**
 * What is sound in a set of exposures, after all of {@link InputChecks}. It works on their samples, and reads no pixel.
 *
 * @param all every exposure as a single ramp that runs forwards, with all its frames
 * @param sound those that are used, each up to its last sound frame and with its true times. A ramp has the name that it
 *     has in {@code all}.
 * @param checks of the sound exposures, whose samples start at the first frame that may be used
 * @param resetFrame from which time is counted
 */
public record Mending(Exposures all, Exposures sound, InputChecks checks, Digitizer digitizer, double resetFrame) {
    /** The frames at the start that the ramp fit and the paper's methods mostly leave out anyway. */
    private static final int RAMP_SPARE = 1;

    private static final int PAPER_SPARE = 2;

    /** Mends and checks {@code given}, of whose flats and darks these are the light curves. */
    public static Mending of(
            Exposures given, List<LightCurve> flats, List<LightCurve> darks, FrameNeeds needs, Notices notices) {
        new InputChecks(flats, darks).checkUnits();
        int first = ReadPattern.firstFrameFrom(
                needs.reset().orElseGet(() -> ResetChoice.stated(flats).orElse(1)));
        Arrangement ramps = Arrangement.of(from(flats, first), from(darks, first), notices);
        Exposures all = exposures(given, ramps.flats(), ramps.darks());
        InputChecks.checkShapes(all);
        new InputChecks(ramps.flats(), ramps.darks()).checkDistinct();

        List<FrameAudit> ofDarks = ramps.darks().stream().map(FrameAudit::of).toList();
        List<LightCurve> soundFlats = soundFlats(
                ramps.flats().stream().map(FrameAudit::of).toList(), needs, earliest(ofDarks, first, needs), notices);
        List<LightCurve> soundDarks = SoundDarks.unlit(
                SoundDarks.of(
                        ofDarks,
                        soundFlats.get(0).sample().first(),
                        soundFlats.stream()
                                .mapToInt(flat -> flat.ramp().frames())
                                .max()
                                .orElseThrow(),
                        needs.even(),
                        notices),
                soundFlats.stream().mapToDouble(LightCurve::rate).max().orElseThrow(),
                notices);
        Digitizer digitizer = RampSample.digitizer(Stream.concat(soundFlats.stream(), soundDarks.stream())
                .map(LightCurve::sample)
                .toList());
        new InputChecks(soundFlats, soundDarks).checkSound(digitizer, notices);

        ResetChoice reset = new ResetChoice(soundFlats, soundDarks, needs.reset());
        List<LightCurve> inStep = reset.flatsInStep(notices);
        double resetFrame = reset.settle(notices);
        List<LightCurve> used =
                from(inStep, Math.max(inStep.get(0).sample().first(), ReadPattern.firstFrameFrom(resetFrame)));
        return new Mending(
                all, exposures(given, used, soundDarks), new InputChecks(used, soundDarks), digitizer, resetFrame);
    }

    /** The first frame that may be used: it is sound, and not before the reset. */
    public int firstFrame() {
        return checks.brightest().sample().first();
    }

    /** The first frame for the flats. If that of a dark is spoilt, it is cheaper to do without it in all. */
    private static int earliest(List<FrameAudit> darks, int first, FrameNeeds needs) {
        int latest = Math.min(
                first + (needs.even() ? PAPER_SPARE : RAMP_SPARE),
                needs.chosen().map(FrameRange::first).orElse(Integer.MAX_VALUE));
        return darks.stream()
                .flatMap(dark -> dark.faults().stream())
                .mapToInt(fault -> fault.last() + 1)
                .filter(frame -> frame <= latest)
                .max()
                .orElse(first);
    }

    private static List<LightCurve> soundFlats(
            List<FrameAudit> audits, FrameNeeds needs, int earliest, Notices notices) {
        if (audits.stream().allMatch(audit -> audit.faults().isEmpty())) {
            return from(audits.stream().map(FrameAudit::curve).toList(), earliest);
        }
        Optional<SoundFlats> best = SoundFlats.best(audits, needs, earliest);
        if (best.isEmpty()) {
            throw new InputException(tooFew(audits, needs));
        }
        SoundFlats way = best.get();
        List<LightCurve> sound = new ArrayList<>();
        Map<Outcome, List<LightCurve>> outcomes = new LinkedHashMap<>();
        for (int i = 0; i < audits.size(); i++) {
            LightCurve flat = audits.get(i).curve();
            if (way.last(i) > 0) {
                sound.add(RampViews.from(RampViews.part(flat, flat.ramp().name(), 0, way.pattern(i)), way.first()));
            }
            if (!audits.get(i).faults().isEmpty() || way.last(i) == 0) {
                outcomes.computeIfAbsent(
                                new Outcome(audits.get(i).faults(), fate(way, i, flat)), key -> new ArrayList<>())
                        .add(flat);
            }
        }
        outcomes.forEach((outcome, flats) -> {
            String text = "In " + RampViews.names(flats) + ", "
                    + (outcome.faults.isEmpty()
                            ? "the frames do not match the sound ones of the other flats"
                            : FrameFault.words(outcome.faults))
                    + ". " + outcome.fate.replace("%s", flats.size() == 1 ? "That flat is" : "Those flats are");
            notices.warn(text + FrameFault.remedies(outcome.faults));
            notices.note(text);
        });
        return sound;
    }

    /** Flats with the same outcome share one warning. In {@code fate}, %s stands for its subject. */
    private record Outcome(List<FrameFault> faults, String fate) {}

    private static String fate(SoundFlats way, int place, LightCurve flat) {
        if (way.last(place) == 0) {
            return "%s left out.";
        }
        boolean cut = way.first() > flat.sample().first()
                || way.last(place) < flat.ramp().frames();
        return ((cut
                                ? "The flats of that lamp level are used within frames " + way.first() + " to "
                                        + way.last(place) + ". "
                                : "")
                        + (way.isRetimed(place) && !cut
                                ? "The reads are taken to be " + reads(way.pattern(place)) + "."
                                : "")
                        + (way.isRetimed(place) && cut ? "Their times are corrected." : ""))
                .strip();
    }

    /** A pattern as option read-pattern takes it. */
    private static String reads(ReadPattern pattern) {
        return IntStream.rangeClosed(1, pattern.frames())
                .mapToObj(pattern::reads)
                .map(reads ->
                        Text.number(reads[0]) + (reads.length > 1 ? "-" + Text.number(reads[reads.length - 1]) : ""))
                .collect(Collectors.joining(","));
    }

    private static String tooFew(List<FrameAudit> audits, FrameNeeds needs) {
        List<FrameAudit> faulty =
                audits.stream().filter(audit -> !audit.faults().isEmpty()).toList();
        List<FrameFault> faults = faulty.get(0).faults();
        boolean late = faults.stream().anyMatch(fault -> fault.flaw() == FrameFault.Flaw.LATE);
        return "In " + faulty.get(0).curve().ramp().name() + ", " + FrameFault.words(faults) + ". "
                + (faulty.size() > 1 ? faulty.size() + " of the flats have faults. " : "")
                + needs.chosen()
                        .map(
                                range -> "No two flats are sound over frames " + range.first() + " to " + range.last()
                                        + ", which the options ask for. Choose other frames with --range or --frames, or leave them to the program.")
                        .orElse("No two flats have enough sound frames in common. Give more flats.")
                + (late && needs.even() ? " The paper's methods need even steps, and --fit ramp does not." : "")
                + FrameFault.remedies(faults);
    }

    private static List<LightCurve> from(List<LightCurve> curves, int first) {
        return curves.stream().map(curve -> RampViews.from(curve, first)).toList();
    }

    private static Exposures exposures(Exposures given, List<LightCurve> flats, List<LightCurve> darks) {
        return new Exposures(ramps(flats), ramps(darks), given.mask(), given.warnings());
    }

    private static List<Ramp> ramps(List<LightCurve> curves) {
        return curves.stream().map(LightCurve::ramp).toList();
    }
}
