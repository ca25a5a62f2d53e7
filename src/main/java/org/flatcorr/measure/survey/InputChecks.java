package org.flatcorr.measure.survey;

import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.measure.tile.Digitizer;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.stats.Spread;

/**
 * What is checked before the long work: that the exposures belong together, and are what they are said to be. See
 * docs/input-checks.md.
 */
public final class InputChecks {
    /**
     * A flat with less than this fraction of the brightest one's rate is taken for a dark. Flats start at twice that.
     */
    private static final double DARK = 0.01;

    /** Below this fraction, so is a flat that does not stand out from the darks by {@link #ABOVE_DARKS}. */
    private static final double FAINT = 0.2;

    private static final double ABOVE_DARKS = 1.5;

    /** Flats below this fraction of the brightest are at another lamp level for certain. */
    private static final double ONE_LEVEL = 0.75;

    /** A dark with more than this fraction of the flats' rate is taken for a flat. */
    private static final double LIT = 0.5;

    /** Flats must gain at least this many DN. */
    private static final double FAINTEST = 30;

    /** A flat that rises by this many DN, or ends this far from the darks, has had light: no bias differs so much. */
    private static final double FULL = 8000;

    /** Exposures whose frame times differ by more than this fraction were not read in the same way. */
    private static final double FRAME_TIME_TOLERANCE = 0.01;

    /** Flats whose rates differ by more than this fraction leave their fixed pattern in a difference. */
    private static final double TWINS = 0.05;

    /** Steps of the values that agree to this fraction are the same. */
    private static final double SAME_STEP = 0.01;

    /**
     * Quantiles need a noise of this many steps of the values. At 5 steps the advanced fit's gain is right to 0.1%, and at
     * 2.5 it is 0.5% off.
     */
    private static final double FINE = 4;

    private static final String READ_ALIKE = " Give exposures of one detector, all read in the same way.";

    private final List<LightCurve> flats;
    private final List<LightCurve> darks;
    private final LightCurve brightest;

    public InputChecks(List<LightCurve> flats, List<LightCurve> darks) {
        this.flats = flats;
        this.darks = darks;
        brightest = Collections.max(flats, Comparator.comparingDouble(LightCurve::rate));
    }

    /** The checks that need no pixels. */
    public static void checkShapes(Exposures exposures) {
        List<Ramp> flats = exposures.flats();
        if (flats.size() < 2) {
            throw new InputException(
                    (flats.isEmpty() ? "There is no flat" : flats.get(0).name() + " is the only flat")
                            + ". At least two flats are needed, since their difference takes out the fixed pattern.");
        }
        checkAlike(exposures);
    }

    /** The same, but one flat will do, since its cube may hold several ramps. */
    public static void checkAlike(Exposures exposures) {
        if (exposures.flats().isEmpty()) {
            checkShapes(exposures);
        }
        Ramp first = exposures.flats().get(0);
        Stream.concat(exposures.flats().stream(), exposures.darks().stream()).forEach(ramp -> checkAlike(first, ramp));
    }

    /** Only that all exposures are of one array. They may have been read at different times. */
    public static void checkOneArray(Exposures exposures) {
        Ramp first = exposures.flats().get(0);
        Stream.concat(exposures.flats().stream(), exposures.darks().stream())
                .forEach(ramp -> checkOneArray(first, ramp));
    }

    /** The warning that flats which are compared are cut to the shortest. */
    public static String unequalLengths(Ramp shortest) {
        return "The flats differ in length. Only the first " + shortest.frames() + " frames, which is all that "
                + shortest.name() + " has, can be used of those that are compared with it.";
    }

    /** The checks for some of the flats. */
    public InputChecks only(List<Ramp> kept) {
        return new InputChecks(
                flats.stream().filter(flat -> kept.contains(flat.ramp())).toList(), darks);
    }

    public List<LightCurve> flats() {
        return flats;
    }

    public LightCurve brightest() {
        return brightest;
    }

    /** All checks on a sample of the pixels, for a caller that takes the frames as they are. Faults draw warnings. */
    public void checkLight(Digitizer digitizer, Consumer<String> warn) {
        checkUnits();
        checkDistinct();
        for (LightCurve flat : flats) {
            if (TimeDirection.isReversed(flat, flats, darks)) {
                warn.accept(TimeDirection.finding(flat.ramp().name()) + " Give --reverse-frames.");
            }
        }
        for (FrameAudit audit : Stream.concat(
                        FrameAudit.ofFlats(flats).stream(), darks.stream().map(FrameAudit::of))
                .toList()) {
            List<FrameFault> faults = audit.faults();
            if (!faults.isEmpty()) {
                warn.accept("In " + audit.curve().ramp().name() + ", " + FrameFault.words(faults)
                        + ". Leave out that exposure, or use only frames before that." + FrameFault.remedies(faults));
            }
        }
        checkSound(digitizer, new Notices(warn, note -> {}));
    }

    /** Refuses flats whose values are plainly no reads in DN. */
    public void checkUnits() {
        flats.forEach(flat -> ValueChecks.checkUnits(flat, darks));
    }

    /** Refuses an exposure that is given twice, under any name and in any form. */
    public void checkDistinct() {
        Copies.refuse(all());
    }

    /** The checks of the light and of the values, which take every frame from the samples' first on to be sound. */
    public void checkSound(Digitizer digitizer, Notices notices) {
        for (LightCurve flat : flats) {
            checkUnsaturated(flat, digitizer);
        }
        for (LightCurve dark : darks) {
            if (dark.rise() > FAINTEST && dark.rate() * FAINT > Math.abs(brightest.rate())) {
                throw new InputException(Text.format(
                        "The flats and darks seem to be swapped: the dark %s gains %.1f DN per frame, and the flat %s"
                                + " only %.1f. Exchange flats and darks.",
                        dark.ramp().name(), dark.rate(), brightest.ramp().name(), brightest.rate()));
            }
        }
        if (!(brightest.rate() * brightest.duration(1, brightest.ramp().frames()) > FAINTEST)) {
            throw new InputException(Text.format(
                    "%s has no light: it is the brightest flat, and gains %.1f DN per frame. Give illuminated"
                            + " exposures as flats. If they are, check --polarity, and that they are not saturated.",
                    brightest.ramp().name(), brightest.rate()));
        }

        for (LightCurve dark : darks) {
            if (dark.rise() > FAINTEST && dark.rate() > LIT * brightest.rate()) {
                throw new InputException(compared(dark, "seems to be a flat among the darks") + " Take it out.");
            }
            DarkLight light = DarkLight.of(dark);
            if (light.matters(brightest.rate())) {
                notices.warn(Text.format(
                        "%s is bright for a dark: it gains %.1f DN per frame, %.2g%% of what the flat %s does. The basic"
                                + " and advanced fits lose about that share of the IPC, and --fit ramp allows for it if"
                                + " all darks are alike. Look for a light leak or persistence.",
                        dark.ramp().name(),
                        light.rate(),
                        100 * light.rate() / brightest.rate(),
                        brightest.ramp().name()));
            }
        }
        checkLit();
        ValueChecks.checkSteps(brightest, darks, notices);
        ValueChecks.checkBits(brightest, notices);
        inOtherSteps()
                .ifPresent(odd -> notices.warn(Text.format(
                        "The values of %s move in steps of %.3g DN, but those of %s in steps of %.3g. One of them was scaled,"
                                + " shifted left or averaged. Give exposures that were stored alike.",
                        odd.ramp().name(), odd.quantum(), brightest.ramp().name(), brightest.quantum())));
        twinOf(brightest).ifPresent(twin -> {
            int frames = Math.min(brightest.ramp().frames(), twin.ramp().frames());
            UsableFrames usable = new UsableFrames(brightest, frames, 1, digitizer);
            // The last frames are left out, where the first pixels may be full.
            int last = usable.last(0) - (usable.last(0) - usable.first()) / 5;
            if (last > usable.first()) {
                ValueChecks.checkSingleReads(brightest, twin, new FrameRange(usable.first(), last), notices);
            }
        });
    }

    /** The other flat that is nearest to one in brightness, if it is near enough for their fixed pattern to cancel. */
    public Optional<LightCurve> twinOf(LightCurve flat) {
        return flats.stream()
                .filter(other -> !other.equals(flat) && Math.abs(other.rate() / flat.rate() - 1) < TWINS)
                .min(Comparator.comparingDouble(other -> Math.abs(other.rate() - flat.rate())));
    }

    /** The step in which the values of all exposures move, in DN; 0 if they are continuous or differ in it. */
    public double quantum() {
        return inOtherSteps().isEmpty() ? brightest.quantum() : 0;
    }

    /** An exposure whose values move in other steps than the brightest's. A step that does not show is no other. */
    private Optional<LightCurve> inOtherSteps() {
        return all().stream()
                .filter(one -> one.quantum() > 0
                        && brightest.quantum() > 0
                        && Math.abs(one.quantum() / brightest.quantum() - 1) > SAME_STEP)
                .findFirst();
    }

    /** Whether the values are too coarse for the quantiles from which the paper's methods take their variances. */
    public boolean isCoarse() {
        return ValueChecks.stepNoise(brightest) < FINE * quantum();
    }

    /** Warns if they are, and the digitizer does not mend that. */
    public void checkFineEnough(Digitizer digitizer, Consumer<String> warn) {
        if (digitizer.dither() == 1 && isCoarse()) {
            warn.accept(Text.format(
                    "The values are too coarse for the paper's methods: they move in steps of %.3g DN, and the noise of a"
                            + " step of %s is %.3g DN. Quantiles and clipping then bias the gain and the IPC. Use --fit"
                            + " ramp, without --tests.",
                    quantum(), brightest.ramp().name(), ValueChecks.stepNoise(brightest)));
        }
    }

    private List<LightCurve> all() {
        return Stream.concat(flats.stream(), darks.stream()).toList();
    }

    /** Refuses a dark among the flats. Mean rates over whole ramps tell a faint flat from one. */
    private void checkLit() {
        double darkRate = darks.stream()
                .mapToDouble(dark -> dark.rateUpTo(brightest.rise()))
                .max()
                .orElse(0);
        for (LightCurve flat : flats) {
            double rate = flat.rateUpTo(brightest.rise());
            if (flat.rate() < FAINT * brightest.rate()
                    && rate < Math.max(DARK * brightest.rate(), ABOVE_DARKS * darkRate)) {
                throw new InputException(compared(flat, "seems to be a dark among the flats")
                        + " Take it out. A flat needs 2% of the brightest one's light, and more than the darks have.");
            }
        }
    }

    /** Refuses flats so unlike that the paper's plain differences mean nothing. */
    public void checkPairable() {
        checkBrighterThan(
                FAINT, "The basic and advanced fits take one level at a time. Take it out, or use --fit ramp.");
    }

    /** Refuses flats at several lamp levels, whose mean correlation is that of no level. */
    public void checkOneLevel() {
        checkBrighterThan(ONE_LEVEL, "A correlation is measured at one level at a time. Take it out.");
    }

    private void checkBrighterThan(double least, String advice) {
        for (LightCurve flat : flats) {
            if (flat.rate() < least * brightest.rate()) {
                throw new InputException(compared(flat, "is at another lamp level") + " " + advice);
            }
        }
    }

    /** The fraction by which the flats' signals between two frames differ at most. */
    public double brightnessRange(int first, int last) {
        RampSample reference = brightest.sample();
        DoubleSummaryStatistics ratios = flats.stream()
                .mapToDouble(flat -> Spread.of(IntStream.range(0, reference.pixels())
                                .mapToDouble(
                                        p -> flat.sample().signal(p, first, last) / reference.signal(p, first, last))
                                .filter(Double::isFinite)
                                .toArray())
                        .median())
                .summaryStatistics();
        return (ratios.getMax() - ratios.getMin()) / ratios.getAverage();
    }

    private static void checkOneArray(Ramp first, Ramp ramp) {
        Geometry a = first.geometry();
        Geometry b = ramp.geometry();
        if (a.width() != b.width() || a.height() != b.height()) {
            throw new InputException(Text.format(
                            "The sizes differ: %s has %dx%d pixels, but %s has %dx%d.",
                            ramp.name(), b.width(), b.height(), first.name(), a.width(), a.height())
                    + READ_ALIKE);
        }
        if (!a.equals(b)) {
            throw new InputException(ramp.name() + " and " + first.name()
                    + " differ in their reference pixels, channels or fast axis." + READ_ALIKE);
        }
    }

    private static void checkAlike(Ramp first, Ramp ramp) {
        checkOneArray(first, ramp);
        if (!ramp.pattern().startsLike(first.pattern())) {
            throw new InputException(
                    "The read patterns differ: " + ramp.name() + " was not read at the same times, or in"
                            + " the same groups, as " + first.name() + "." + READ_ALIKE);
        }
        double ratio = ramp.frameTime().orElse(Double.NaN) / first.frameTime().orElse(Double.NaN);
        if (Math.abs(ratio - 1) > FRAME_TIME_TOLERANCE) {
            throw new InputException(Text.format(
                            "The read patterns differ: %s has a frame time of %.4g s, but %s has %.4g s.",
                            ramp.name(),
                            ramp.frameTime().orElseThrow(),
                            first.name(),
                            first.frameTime().orElseThrow())
                    + READ_ALIKE);
        }
    }

    /** Refuses a flat that is full before it has made two steps. */
    private void checkUnsaturated(LightCurve flat, Digitizer digitizer) {
        RampSample sample = flat.sample();
        int last = flat.ramp().frames();
        if (Double.isNaN(sample.median(last))) {
            throw new InputException(flat.ramp().name()
                    + " has no defined pixels in its last frame: they are NaN or BLANK. Give raw exposures.");
        }
        boolean stuck = flat.rate() < 0.01 * flat.rise() / flat.duration(1, last) + flat.noise();
        boolean high = !darks.isEmpty()
                && darks.get(0).ramp().polarity() == flat.ramp().polarity()
                && darks.get(0).rise() < FULL / 10
                && Math.abs(sample.median(last)
                                - darks.get(0)
                                        .sample()
                                        .median(darks.get(0).sample().first()))
                        > FULL;
        if (stuck && (sample.railed(last, digitizer) > 0.5 || flat.rise() > FULL || high)) {
            throw new InputException(flat.ramp().name() + " is saturated from its first frames on. Take flats with less"
                    + " light, so that at least " + UsableFrames.FEWEST + " frames stay below full well.");
        }
    }

    private String compared(LightCurve odd, String finding) {
        return Text.format(
                "%s %s: it gains %.1f DN per frame, and the flat %s gains %.1f.",
                odd.ramp().name(), finding, odd.rate(), brightest.ramp().name(), brightest.rate());
    }
}
