package org.flatcorr.analysis.linearity;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.measure.linearity.ChosenFrames;
import org.flatcorr.measure.linearity.LinearityPlan;
import org.flatcorr.measure.survey.LevelGroups;
import org.flatcorr.measure.survey.Notices;
import org.flatcorr.measure.survey.mend.CheckedRamp;
import org.flatcorr.measure.survey.mend.SingleRamps;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;

/** Chooses the exposures and frames from which the linearity is measured, and refuses a set that cannot give it. */
final class LinearityPlanner {
    /** Three steps are the fewest in which a jump can be told from a bend. */
    private static final int FEWEST_FRAMES = 4;

    /** A read at the reset itself is often disturbed. It is left out of a ramp that has this many others. */
    private static final int AMPLE_FRAMES = 6;

    /** A read this many frame times from the reset counts as at it. */
    private static final double AT_RESET = 0.1;

    /** A flat must gain this many DN, as in the checks of {@code characterize}. */
    private static final double FAINTEST = 30;

    /** A dark with this share of the brightest flat's rate is a flat. */
    private static final double LIT = 0.5;

    /** Frames of a faint flat are passed over until its steps are this many DN, so that a stall shows in a single one. */
    private static final double CLEAR_STEP = 150;

    /** But so many steps are kept. More would add little, since the shot noise of the whole rise sets the errors. */
    private static final int AMPLE_STEPS = 32;

    private final SingleRamps ramps;
    private final Optional<FrameRange> range;
    private final Notices notices;

    private LinearityPlanner(SingleRamps ramps, Optional<FrameRange> range, Notices notices) {
        this.ramps = ramps;
        this.range = range;
        this.notices = notices;
    }

    static LinearityPlan plan(SingleRamps ramps, Region region, PixelMask mask, OptionValues values, Notices notices) {
        LinearityPlanner planner = new LinearityPlanner(ramps, values.find(LinearityOptions.RANGE), notices);
        planner.checkRoles();
        List<CheckedRamp> lit = planner.litFlats();
        List<ChosenFrames> flats = lit.stream().map(planner::thinned).toList();
        List<ChosenFrames> darks = planner.darks(brightest(lit).rate());
        checkPolarity(flats, darks);
        return new LinearityPlan(
                flats,
                darks.isEmpty() ? planner.inPlaceOfDarks(lit) : darks,
                !darks.isEmpty(),
                region,
                mask,
                !values.get(AnalysisOptions.NO_REFERENCE));
    }

    private void checkRoles() {
        if (ramps.flats().isEmpty()) {
            throw new InputException(
                    "No flat has two sound frames after the reset. Give other flats, or check --reset-frame.");
        }
        CheckedRamp flat = brightest(ramps.flats());
        for (CheckedRamp dark : ramps.darks()) {
            if (rise(dark) > FAINTEST && dark.rate() > LIT * Math.abs(flat.rate())) {
                throw new InputException(Text.format(
                        "The dark %s has light: it gains %.1f DN per frame, and the brightest flat, %s, gains %.1f. Take it"
                                + " out of --darks, or exchange --flats and --darks if they are swapped.",
                        dark.ramp().name(), dark.rate(), flat.ramp().name(), flat.rate()));
            }
        }
    }

    private List<CheckedRamp> litFlats() {
        List<CheckedRamp> enough = those(
                ramps.flats(),
                flat -> places(flat).length >= FEWEST_FRAMES,
                "Under " + FEWEST_FRAMES
                        + " sound frames after the reset can be used of %s. Give longer ramps, or check"
                        + " --range and --reset-frame.");
        return those(
                enough,
                flat -> rise(flat) > FAINTEST,
                "The signal does not rise in %s: there is no light, or the pixels are full from the start. Give lit,"
                        + " unsaturated exposures as --flats, and check --polarity.");
    }

    /** The flats that pass a test. The complaint names the others, and is a refusal if they are all. */
    private List<CheckedRamp> those(List<CheckedRamp> flats, Predicate<CheckedRamp> test, String complaint) {
        List<CheckedRamp> failed = flats.stream().filter(test.negate()).toList();
        if (failed.isEmpty()) {
            return flats;
        }
        String text = Text.format(
                complaint, names(failed.stream().map(CheckedRamp::ramp).toList()));
        if (failed.size() == flats.size()) {
            throw new InputException(text);
        }
        notices.warn(text + " The other flats are used.");
        return flats.stream().filter(test).toList();
    }

    private List<ChosenFrames> darks(double flatRate) {
        List<CheckedRamp> darks =
                ramps.darks().stream().filter(dark -> places(dark).length >= 2).toList();
        Map<Boolean, List<CheckedRamp>> byLight = darks.stream()
                .collect(Collectors.partitioningBy(dark -> dark.light().matters(flatRate)));
        List<CheckedRamp> lit = byLight.get(true);
        List<CheckedRamp> unlit = byLight.get(false);
        if (!lit.isEmpty()) {
            notices.warn(Text.format(
                    "There is light in %s, given among the darks: up to %.1f DN per frame. %s Look for a light leak or"
                            + " persistence.",
                    names(lit.stream().map(CheckedRamp::ramp).toList()),
                    lit.stream().mapToDouble(dark -> dark.light().rate()).max().orElseThrow(),
                    unlit.isEmpty()
                            ? "The bias is followed back to the reset, and so depends on --reset-frame."
                            : "The bias comes from the other darks."));
        }
        return (unlit.isEmpty() ? lit : unlit)
                .stream()
                        .map(dark -> ChosenFrames.of(dark, places(dark), ramps.resetFrame()))
                        .toList();
    }

    /** The first two frames of the faintest flats, whose rate bends least on the way back to the reset. */
    private List<ChosenFrames> inPlaceOfDarks(List<CheckedRamp> flats) {
        List<List<Integer>> levels =
                new LevelGroups(flats.stream().mapToDouble(CheckedRamp::rate).toArray()).levels();
        List<CheckedRamp> faintest =
                levels.get(levels.size() - 1).stream().map(flats::get).toList();
        notices.warn(Text.format(
                "There is no dark to give the bias, so the faintest flats are followed back to frame %s. If the reset was"
                        + " one frame time earlier, the bias is %.0f DN too far towards the signal; the ramps are"
                        + " straightened all the same. Give --darks, or check --reset-frame.",
                Text.number(ramps.resetFrame()), faintest.get(0).rate()));
        return faintest.stream()
                .map(flat -> ChosenFrames.of(flat, Arrays.copyOf(places(flat), 2), ramps.resetFrame()))
                .toList();
    }

    /** The places among an exposure's sound frames of those that may be used. */
    private int[] places(CheckedRamp checked) {
        ReadPattern pattern = checked.ramp().pattern();
        if (ramps.resetFrame() >= pattern.frames()) {
            return new int[0];
        }
        double reset = pattern.clockAt(ramps.resetFrame());
        int[] places = IntStream.range(0, checked.frames().length)
                .filter(place -> checked.reads().reads(place + 1)[0] > reset - AT_RESET)
                .filter(place -> range.map(frames ->
                                checked.frames()[place] >= frames.first() && checked.frames()[place] <= frames.last())
                        .orElse(true))
                .toArray();
        boolean spare = range.isEmpty()
                && places.length > AMPLE_FRAMES
                && checked.reads().reads(places[0] + 1)[0] < reset + AT_RESET;
        return spare ? Arrays.copyOfRange(places, 1, places.length) : places;
    }

    private ChosenFrames thinned(CheckedRamp flat) {
        int[] places = places(flat);
        int all = places.length - 1;
        double rise = flat.rate() * flat.reads().duration(places[0] + 1, places[all] + 1);
        int steps = (int) Math.min(all, Math.max(AMPLE_STEPS, rise / CLEAR_STEP));
        int stride = all / steps;
        return ChosenFrames.of(
                flat,
                IntStream.rangeClosed(0, all / stride)
                        .map(k -> places[k < all / stride ? k * stride : all])
                        .toArray(),
                ramps.resetFrame());
    }

    private static void checkPolarity(List<ChosenFrames> flats, List<ChosenFrames> darks) {
        Ramp first = flats.get(0).ramp();
        Stream.concat(flats.stream(), darks.stream())
                .map(ChosenFrames::ramp)
                .filter(ramp -> ramp.polarity() != first.polarity())
                .findFirst()
                .ifPresent(other -> {
                    throw new InputException("The values of " + other.name() + " and " + first.name()
                            + " run in opposite directions, so no one correction of raw values fits both. Give exposures"
                            + " that were stored alike.");
                });
    }

    private static CheckedRamp brightest(List<CheckedRamp> flats) {
        return Collections.max(flats, Comparator.comparingDouble(CheckedRamp::rate));
    }

    /** What an exposure would gain at its early rate, in DN. */
    private static double rise(CheckedRamp checked) {
        return checked.rate() * checked.reads().duration(1, checked.reads().frames());
    }

    /** The first of some exposures by name, and the count of the others. */
    static String names(List<Ramp> ramps) {
        return ramps.get(0).name() + (ramps.size() > 1 ? " and " + (ramps.size() - 1) + " more" : "");
    }
}
