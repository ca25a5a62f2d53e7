package org.flatcorr.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.base.Text;
import org.flatcorr.measure.ramp.Comparison;
import org.flatcorr.measure.ramp.LevelFlats;
import org.flatcorr.measure.ramp.RampDesign;
import org.flatcorr.measure.ramp.RampPlan;
import org.flatcorr.measure.survey.InputChecks;
import org.flatcorr.measure.survey.LevelGroups;
import org.flatcorr.measure.survey.LightCurve;
import org.flatcorr.measure.survey.Notices;
import org.flatcorr.measure.tile.Digitizer;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Ramp;

/**
 * Makes the plan of the ramp fit: its lamp levels, which flats are compared, and what is read of the darks. See "Lamp
 * levels" in docs/ramp-fit.md.
 */
final class RampPlanner {
    private RampPlanner() {}

    static RampPlan plan(
            OptionValues values,
            InputChecks checks,
            FlatSorting sorting,
            List<Ramp> darks,
            Digitizer digitizer,
            Notices notices) {
        Consumer<String> warn = notices.warnings();
        List<LightCurve> flats = checks.flats();
        List<LevelFlats> levels = LevelChoice.of(values, checks, sorting, digitizer, notices);
        ReadPattern sinceReset = flats.stream()
                .map(flat -> flat.ramp().pattern())
                .max(Comparator.comparingInt(ReadPattern::frames))
                .orElseThrow()
                .sinceReset(AnalysisOptions.resetFrame(values));

        List<Comparison> comparisons = new ArrayList<>();
        levels.stream()
                .filter(level -> level.flats().size() > 1)
                .forEach(level -> comparisons.add(Comparison.of(level, sinceReset)));
        for (LonePairs.Match pair : LonePairs.of(levels, flats, sinceReset)) {
            comparisons.add(comparison(pair, sinceReset));
            if (pair.mismatch() > LevelGroups.TOLERANCE) {
                warn.accept(Text.format(
                        "The flats differ in brightness, and no two could be matched in signal to better than %.0f%%."
                                + " Part of the fixed pattern stays in the difference of %s and %s, and can bias the"
                                + " kernel's centre. Take two flats at one lamp level.",
                        100 * pair.mismatch(),
                        flats.get(pair.brighter().flat()).ramp().name(),
                        flats.get(pair.fainter().flat()).ramp().name()));
            }
        }

        checkPolynomial(values, levels.get(0).range(), warn);
        int[] frames = comparisons.get(0).members().get(0).frames();
        Optional<RampPlan.Darks> ofDarks = RampPlan.Darks.of(
                sinceReset,
                new FrameRange(frames[0], frames[frames.length - 1]),
                darks.size(),
                darks.isEmpty() ? 0 : Ramp.shortest(darks).frames());
        if (ofDarks.isEmpty()) {
            warn.accept((darks.isEmpty()
                            ? "There are no darks to use"
                            : "A single dark this short or this unevenly read cannot be used")
                    + ", so noise that lasts from one read to the next stays in the statistics. It can lower the gain"
                    + " and shift the IPC by more than their errors.");
        }
        ofDarks.map(RampPlan.Darks::stretches)
                .ifPresent(stretches ->
                        notices.note("Of the darks, frames " + stretches.get(0).first() + " to "
                                + stretches.get(stretches.size() - 1).last() + " are used."));
        return inReadingOrder(
                new RampPlan(flats.stream().map(LightCurve::ramp).toList(), sinceReset, levels, comparisons, ofDarks));
    }

    private static Comparison comparison(LonePairs.Match pair, ReadPattern sinceReset) {
        ReadPattern pattern = ReadPattern.of(Arrays.stream(pair.brighter().frames())
                .mapToObj(sinceReset::reads)
                .toArray(double[][]::new));
        return new Comparison(RampDesign.forFlats(pattern), List.of(pair.brighter(), pair.fainter()));
    }

    private static void checkPolynomial(OptionValues values, FrameRange range, Consumer<String> warn) {
        values.find(AnalysisOptions.NLPOLY).ifPresent(poly -> {
            FrameChoice.checkOrder(poly.order(), range);
            if (poly.frames().filter(own -> !own.equals(range)).isPresent()) {
                warn.accept("The frames of option nlpoly have no effect: the ramp fit's polynomial covers its range.");
            }
        });
    }

    /** The same plan with its flats listed comparison by comparison, and those that are in none at the end. */
    private static RampPlan inReadingOrder(RampPlan plan) {
        List<Integer> order = Stream.concat(
                        plan.comparisons().stream()
                                .flatMap(comparison -> comparison.members().stream())
                                .map(Comparison.Member::flat),
                        IntStream.range(0, plan.flats().size()).boxed())
                .distinct()
                .toList();
        return new RampPlan(
                order.stream().map(plan.flats()::get).toList(),
                plan.sinceReset(),
                plan.levels().stream()
                        .map(level -> new LevelFlats(
                                level.flats().stream().map(order::indexOf).toList(), level.range()))
                        .toList(),
                plan.comparisons().stream()
                        .map(comparison -> new Comparison(
                                comparison.design(),
                                comparison.members().stream()
                                        .map(one -> new Comparison.Member(
                                                order.indexOf(one.flat()), one.frames(), one.slowness()))
                                        .toList()))
                        .toList(),
                plan.darks());
    }
}
