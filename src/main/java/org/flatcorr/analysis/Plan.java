package org.flatcorr.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.fit.mechanism.SlopeSettings;
import org.flatcorr.fit.paper.PaperSettings;
import org.flatcorr.measure.paper.PaperPlan;
import org.flatcorr.measure.paper.WantedIntervals;
import org.flatcorr.measure.ramp.RampDesign;
import org.flatcorr.measure.ramp.RampPlan;
import org.flatcorr.measure.survey.InputChecks;
import org.flatcorr.measure.survey.Notices;
import org.flatcorr.measure.survey.mend.Mending;
import org.flatcorr.measure.tile.Digitizer;
import org.flatcorr.model.theory.Order;
import org.flatcorr.model.time.FrameInterval;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.model.time.Frames;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionException;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.result.Fit;

/** What a run will measure and fit, with every choice made that the user left open. */
final class Plan {
    /** Flats that differ in brightness by more than this draw a warning in the paper's methods. */
    private static final double PAIR_LEVELS = 0.005;

    /** A frame is not saturated while under this share of its pixels are at a rail. */
    private static final double FEW_RAILED = 0.01;

    final Mending input;

    /** Sentences on which frames are used, and why the others are not. */
    final List<String> notes = new ArrayList<>();

    final Digitizer digitizer;
    /** In the order of reading. */
    final List<Ramp> flats;

    /** Those that the paper's methods take: the first of {@link #flats}, all of one lamp level. */
    final List<Ramp> pairedFlats;

    final List<Ramp> darks;
    final Optional<RampPlan> ramp;
    final Optional<PaperSettings> paper;
    final Optional<SlopeSettings> tests;

    private final OptionValues values;

    private final Consumer<String> warn;

    /** The plan for infrared flats, or if {@code visible} for those of visible light. */
    Plan(OptionValues values, Mending input, FlatSorting sorting, boolean visible, Consumer<String> warn) {
        this.values = values;
        this.input = input;
        this.warn = warn;
        Exposures exposures = input.sound();
        InputChecks checks = input.checks();
        Notices notices = new Notices(warn, notes::add);
        boolean wholeRamp = values.get(AnalysisOptions.FIT) == Fit.RAMP;
        // The ramp fit takes no quantiles, and reports the read noise, to which a dither would add.
        digitizer = wholeRamp || !checks.isCoarse()
                ? input.digitizer()
                : input.digitizer().dithered(checks.quantum());
        darks = usableDarks(exposures.darks(), wholeRamp ? RampDesign.MIN_FRAMES : 2);
        ramp = wholeRamp
                ? Optional.of(RampPlanner.plan(values, checks.only(sorting.used()), sorting, darks, digitizer, notices))
                        .map(plan -> visible ? plan.withTilt() : plan)
                : Optional.empty();
        flats = ramp.map(RampPlan::flats).orElse(exposures.flats());
        pairedFlats = ramp.map(plan ->
                        flats.subList(0, plan.comparisons().get(0).members().size()))
                .orElse(flats);
        if (wholeRamp && !values.get(AnalysisOptions.TESTS)) {
            paper = Optional.empty();
            tests = Optional.empty();
            return;
        }

        InputChecks paired = checks.only(pairedFlats);
        Ramp shortest = Ramp.shortest(pairedFlats);
        checkPairedFlats(paired, shortest);
        FrameChoice frames = new FrameChoice(values, shortest, paired.brightest(), digitizer, notices);
        paired.checkFineEnough(digitizer, warn);
        paper = wholeRamp ? Optional.empty() : Optional.of(paper(frames));
        tests = values.get(AnalysisOptions.TESTS) ? Optional.of(tests(frames)) : Optional.empty();
        double difference =
                paired.brightnessRange(maskRange().first(), maskRange().last());
        if (difference > PAIR_LEVELS) {
            warn.accept(Text.format(
                    "The flats differ in brightness by %.1f%%. The fixed pattern then stays in the differences of the"
                            + " paper's methods, and biases them. The ramp fit is free of this.",
                    100 * difference));
        }
        checkPairedDarks();
        tests.ifPresent(settings -> notes.add("The three tests use frames "
                + settings.range().first() + " to " + settings.range().last() + "."));
    }

    /** The statistics of the paper's methods, if any are needed. */
    Optional<PaperPlan> paperPlan() {
        if (paper.isEmpty() && tests.isEmpty()) {
            return Optional.empty();
        }
        WantedIntervals needs = paper.map(PaperSettings::needs)
                .orElse(WantedIntervals.NONE)
                .plus(tests.map(SlopeSettings::needs).orElse(WantedIntervals.NONE));
        return Optional.of(new PaperPlan(
                new FrameInterval(maskRange().first(), maskRange().last()),
                needs.medians(),
                needs.variances(),
                needs.correlations(),
                paper.map(PaperSettings::frames),
                darks.size() < 2 ? 0 : darkFrames(),
                estimators()));
    }

    /** The options with this plan's choices filled in, and without the frames that it does not use. */
    OptionValues asUsed() {
        OptionValues used = set(values, AnalysisOptions.RANGE, ramp.map(RampPlan::range));
        used = set(used, AnalysisOptions.FRAMES, paper.map(PaperSettings::frames));
        used = set(used, AnalysisOptions.TEST_2A, tests.map(SlopeSettings::duration));
        used = set(used, AnalysisOptions.TEST_2B, tests.map(SlopeSettings::start));
        used = set(used, AnalysisOptions.TEST_3, tests.map(SlopeSettings::neighbour));
        used = set(
                used,
                AnalysisOptions.NLPOLY,
                paper.flatMap(PaperSettings::polynomial)
                        .map(p -> new AnalysisOptions.NlPoly(p.order(), Optional.of(p.range()))));
        return used.with(AnalysisOptions.MODEL, ramp.isPresent() && tests.isEmpty() ? Order.ALL_ORDER : order());
    }

    private static <T> OptionValues set(OptionValues values, Option<T> option, Optional<T> value) {
        return values.withAll(option, value.stream().toList());
    }

    private Order order() {
        return values.get(AnalysisOptions.FIT) == Fit.BASIC ? Order.LEADING : values.get(AnalysisOptions.MODEL);
    }

    private ReadPattern sinceReset() {
        return Ramp.shortest(pairedFlats).pattern().sinceReset(AnalysisOptions.resetFrame(values));
    }

    private void checkPairedFlats(InputChecks paired, Ramp shortest) {
        if (!shortest.pattern().slice(input.firstFrame(), shortest.frames()).isEven()) {
            throw new InputException(
                    shortest.name() + " has averaged groups or unevenly timed reads, which the paper's "
                            + (ramp.isPresent()
                                    ? "three tests cannot handle. Use --fit ramp without --tests."
                                    : "basic and advanced fits cannot handle. Use --fit ramp."));
        }
        if (ramp.filter(plan -> plan.comparisons().get(0).members().get(1).slowness() != 1)
                .isPresent()) {
            throw new OptionException(
                    AnalysisOptions.TESTS,
                    "The paper's three tests need two flats at one lamp level, and each of these is at its own. Leave"
                            + " out --tests.");
        }
        paired.checkPairable();
        if (pairedFlats.stream().anyMatch(flat -> flat.frames() > shortest.frames())) {
            warn.accept(InputChecks.unequalLengths(shortest));
        }
    }

    private PaperSettings paper(FrameChoice choice) {
        boolean advanced = values.get(AnalysisOptions.FIT) == Fit.ADVANCED;
        int mu = values.get(AnalysisOptions.MU);
        int muPrime = values.get(AnalysisOptions.MU_PRIME);
        if (advanced && muPrime >= mu) {
            throw new OptionException(
                    AnalysisOptions.MU_PRIME,
                    "Option mu-prime is " + muPrime + " and mu is " + mu + ". Make mu the longer.");
        }
        boolean usePolynomial = advanced
                && order() == Order.ALL_ORDER
                && values.get(AnalysisOptions.CURVE) == AnalysisOptions.Curve.NLPOLY;
        if (usePolynomial && !values.has(AnalysisOptions.NLPOLY)) {
            throw new OptionException(
                    AnalysisOptions.NLPOLY,
                    "Option curve is nlpoly, but there is no polynomial. Give --nlpoly with its order.");
        }
        Frames frames = choice.frames(advanced ? Math.max(3, mu) : 3);
        choice.account(frames);
        return new PaperSettings(
                sinceReset(),
                firstOfMeanRamp(),
                frames,
                estimators(),
                advanced
                        ? Optional.of(new PaperSettings.Advanced(
                                order(),
                                values.get(AnalysisOptions.IPNL),
                                muPrime,
                                mu,
                                values.get(AnalysisOptions.CYCLES),
                                usePolynomial))
                        : Optional.empty(),
                values.find(AnalysisOptions.NLPOLY)
                        .map(poly -> new PaperSettings.Polynomial(poly.order(), choice.polynomial(poly, frames))));
    }

    /** The mean ramp shows the frames before the reset too, unless they are saturated: that would mask every pixel. */
    private int firstOfMeanRamp() {
        int first = input.firstFrame();
        boolean sound = first == AnalysisOptions.firstFrame(values)
                && IntStream.range(1, first)
                        .allMatch(frame -> input.checks().flats().stream()
                                .allMatch(flat -> flat.sample().railed(frame, digitizer) < FEW_RAILED));
        return sound ? 1 : first;
    }

    private SlopeSettings tests(FrameChoice choice) {
        return new SlopeSettings(
                sinceReset(),
                order(),
                choice.test(AnalysisOptions.TEST_2A),
                choice.test(AnalysisOptions.TEST_2B),
                choice.test(AnalysisOptions.TEST_3),
                estimators().quantile());
    }

    private PaperPlan.Estimators estimators() {
        return new PaperPlan.Estimators(
                values.get(AnalysisOptions.EPSILON),
                values.get(AnalysisOptions.QUANTILE) / 100,
                !values.get(AnalysisOptions.NO_BASELINE),
                values.get(AnalysisOptions.IPCSUB));
    }

    private FrameRange maskRange() {
        return paper.map(p -> new FrameRange(p.frames().a(), p.frames().d()))
                .orElseGet(() -> tests.orElseThrow().range());
    }

    private int darkFrames() {
        return darks.isEmpty() ? 0 : Ramp.shortest(darks).frames();
    }

    private List<Ramp> usableDarks(List<Ramp> all, int fewest) {
        all.stream()
                .filter(dark -> dark.frames() < fewest)
                .forEach(dark ->
                        warn.accept("The dark " + dark.name() + " has under " + fewest + " frames, and is left out."));
        return all.stream().filter(dark -> dark.frames() >= fewest).toList();
    }

    private void checkPairedDarks() {
        int longest = paperPlan().orElseThrow().correlations().stream()
                .mapToInt(FrameInterval::length)
                .max()
                .orElse(0);
        if (darks.size() < 2) {
            warn.accept("The paper's methods need two darks, and there " + (darks.isEmpty() ? "are no darks" : "is one")
                    + ". Correlated read noise stays in their neighbour correlations, and so in the IPC.");
        } else if (darkFrames() <= longest) {
            warn.accept("The darks have only " + darkFrames() + " frames, so their correlations are taken over shorter"
                    + " intervals than the flats'. Slow noise is then not fully subtracted.");
        }
    }
}
