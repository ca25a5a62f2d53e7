package org.flatcorr.analysis;

import java.util.ArrayList;
import java.util.List;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.measure.survey.LightCurve;
import org.flatcorr.measure.survey.Notices;
import org.flatcorr.measure.survey.UsableFrames;
import org.flatcorr.measure.tile.Digitizer;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.model.time.Frames;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionException;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Ramp;

/** The frames of each fit and test: the user's, checked, or else chosen from the data. */
final class FrameChoice {
    private static final Frames PAPER = new Frames(3, 11, 13, 21);
    private static final Frames GAIN_TEST = new Frames(1, 3, 5, 18);
    private static final Frames NEIGHBOUR_TEST = new Frames(1, 2, 3, 18);
    private static final int FEWEST_FOR_TESTS = 7;

    private final OptionValues values;
    private final Ramp shortest;
    private final UsableFrames usable;
    private final double resetFrame;
    private final int earliest;
    private final Notices notices;

    /** For flats of which {@code shortest} has the fewest frames. */
    FrameChoice(OptionValues values, Ramp shortest, LightCurve brightest, Digitizer digitizer, Notices notices) {
        this.values = values;
        this.shortest = shortest;
        this.notices = notices;
        earliest = brightest.sample().first();
        resetFrame = AnalysisOptions.resetFrame(values);
        int first = AnalysisOptions.firstFrame(values);
        if (first >= shortest.frames()) {
            throw pastTheEnd(AnalysisOptions.RESET_FRAME, first + 1);
        }
        usable = new UsableFrames(brightest, shortest.frames(), first, digitizer);
        if (usable.start() > earliest) {
            notices.warn(brightest.ramp().name() + " begins to rise only at frame " + usable.start() + ", but time is"
                    + " counted from frame " + Text.number(resetFrame) + ". If the pixels are empty at frame "
                    + usable.start()
                    + ", give --reset-frame " + usable.start() + ": the gain and beta depend on it.");
        }
    }

    /** The frames of the ramp fit. */
    FrameRange range() {
        if (values.has(AnalysisOptions.RANGE)) {
            FrameRange range = values.get(AnalysisOptions.RANGE);
            check(AnalysisOptions.RANGE, range.first(), range.last());
            if (range.count() < UsableFrames.FEWEST) {
                throw new OptionException(
                        AnalysisOptions.RANGE,
                        "Option range has " + range.count() + " frames, but the ramp fit needs " + UsableFrames.FEWEST
                                + ". Widen it.");
            }
            return range;
        }
        return new FrameRange(usable.first(), last(UsableFrames.FEWEST, "The ramp fit"));
    }

    /** Notes the frames of the ramp fit, and why it has no others. */
    void account(FrameRange range) {
        account(
                range.first() + " to " + range.last(),
                AnalysisOptions.RANGE,
                range,
                "the reads just after a reset are often disturbed");
    }

    /** Notes the frames of the basic or advanced fit, and why it has no others. */
    void account(Frames frames) {
        account(
                frames.a() + " to " + frames.d() + " (a,b,c,d = " + frames + ")",
                AnalysisOptions.FRAMES,
                new FrameRange(frames.a(), frames.d()),
                "the paper's choice of frames starts later");
    }

    private void account(String used, Option<?> option, FrameRange range, String whyNotEarlier) {
        List<String> sentences = new ArrayList<>(List.of("Frames used: " + used + "."));
        int afterReset = Math.min(range.first(), AnalysisOptions.firstFrame(values));
        leftOut(1, afterReset - 1, "the reset comes later", sentences);
        int sound = Math.min(range.first(), earliest);
        leftOut(afterReset, sound - 1, "a flat or dark has a fault there", sentences);
        if (values.has(option)) {
            leftOut(sound, range.first() - 1, "option " + option.name() + " says so", sentences);
            leftOut(range.last() + 1, shortest.frames(), "option " + option.name() + " says so", sentences);
        } else {
            leftOut(sound, usable.start() - 1, "the flats do not rise yet", sentences);
            leftOut(usable.start(), range.first() - 1, whyNotEarlier, sentences);
            leftOut(
                    range.last() + 1,
                    shortest.frames(),
                    usable.saturates() && range.last() >= usable.last(0)
                            ? "saturation sets in at frame " + usable.onset()
                            : "the paper's choice of frames ends earlier",
                    sentences);
        }
        notices.note(String.join(" ", sentences));
    }

    private static void leftOut(int first, int last, String reason, List<String> sentences) {
        if (first <= last) {
            sentences.add("Not " + (first == last ? "frame " + first : "frames " + first + " to " + last) + ": "
                    + reason + ".");
        }
    }

    /** Whether a range of the ramp fit ends where it does for the sake of its signal, and not for lack of frames. */
    boolean limitsTheSignal(FrameRange range) {
        return usable.saturates() || range.last() < shortest.frames();
    }

    /** The frames of the basic and advanced fits, of which a and d are at least {@code span} apart. */
    Frames frames(int span) {
        if (values.has(AnalysisOptions.FRAMES)) {
            Frames f = values.get(AnalysisOptions.FRAMES);
            if (!(f.a() < f.b() && f.b() < f.c() && f.c() < f.d())) {
                throw new OptionException(
                        AnalysisOptions.FRAMES,
                        "Option frames is " + f + ", but the two intervals must share no frame. Give"
                                + " a < b < c < d.");
            }
            check(AnalysisOptions.FRAMES, f.a(), f.d());
            if (f.d() - f.a() < span) {
                throw new OptionException(
                        AnalysisOptions.FRAMES,
                        "Option frames is " + f + ", which is shorter than mu, " + span
                                + " frames. Widen the frames, or lower mu.");
            }
            return f;
        }
        int skipped = usable.start() > PAPER.a() ? usable.start() - 1 : 0;
        int last = last(span + 1, "This fit");
        if (last - skipped >= PAPER.d() && PAPER.d() - PAPER.a() >= span) {
            return PAPER.shifted(skipped);
        }
        double scale = (double) (last - skipped) / PAPER.d();
        int a = Math.max(usable.start(), Math.min(last - span, skipped + (int) Math.round(scale * PAPER.a())));
        int b = Math.max(a + 1, Math.min(last - 2, skipped + (int) Math.round(scale * PAPER.b())));
        int c = Math.max(b + 1, Math.min(last - 1, skipped + (int) Math.round(scale * PAPER.c())));
        Frames scaled = new Frames(a, b, c, last);
        if (usable.saturates()) {
            notices.warn("Saturation sets in at frame " + usable.onset() + ", so the frames are " + scaled + ".");
        }
        return scaled;
    }

    /** The frames of the non-linearity polynomial of the basic and advanced fits. */
    FrameRange polynomial(AnalysisOptions.NlPoly poly, Frames fitted) {
        FrameRange range = poly.frames().orElse(new FrameRange(fitted.a(), fitted.d()));
        if (poly.frames().isPresent()) {
            check(AnalysisOptions.NLPOLY, range.first(), range.last());
        }
        checkOrder(poly.order(), range);
        return range;
    }

    static void checkOrder(int order, FrameRange range) {
        if (range.count() <= order) {
            throw new OptionException(
                    AnalysisOptions.NLPOLY,
                    "Option nlpoly asks for order " + order + ", which needs " + (order + 1) + " frames, but there are "
                            + range.count() + ". Lower the order, or use more frames.");
        }
    }

    /** The frames of one of the three tests. */
    Frames test(Option<Frames> option) {
        boolean neighbour = option.equals(AnalysisOptions.TEST_3);
        if (values.has(option)) {
            Frames f = values.get(option);
            if (!((neighbour ? f.a() < f.c() : f.a() < f.b() && f.b() < f.c()) && f.c() < f.d())) {
                throw new OptionException(
                        option, "Option " + option.name() + " is " + f + ", which gives no slope. Give a < b < c < d.");
            }
            check(option, f.a(), f.d());
            return f;
        }
        Frames f = (neighbour ? NEIGHBOUR_TEST : GAIN_TEST).shifted(usable.start() - 1);
        return new Frames(f.a(), f.b(), f.c(), Math.min(f.d(), last(FEWEST_FOR_TESTS, "Option tests")));
    }

    private int last(int needed, String user) {
        int last = usable.last(needed);
        int count = last - usable.start() + 1;
        if (count >= needed) {
            return last;
        }
        throw new InputException(user + " needs " + needed + " frames, but " + shortest.name()
                + (usable.saturates()
                        ? " is saturated from frame " + usable.onset() + " on. Take flats with less light."
                        : " has " + count + " from the reset on. Take longer ramps."));
    }

    private void check(Option<?> option, int first, int last) {
        if (last > shortest.frames()) {
            throw pastTheEnd(option, last);
        }
        if (first < resetFrame) {
            throw new OptionException(
                    option,
                    "Option " + option.name() + " starts at frame " + first + ", before the reset at frame "
                            + Text.number(resetFrame) + ". Choose later frames.");
        }
        if (last >= usable.onset()) {
            notices.warn("Option " + option.name() + " reaches frame " + last + ", but saturation sets in at frame "
                    + usable.onset() + ". It biases every value; end by frame " + usable.last(0) + ".");
        }
    }

    private InputException pastTheEnd(Option<?> option, int frame) {
        return new OptionException(
                option,
                "Option " + option.name() + " needs frame " + frame + ", past the end of " + shortest.name()
                        + ", which has " + shortest.frames() + " frames. Choose earlier frames.");
    }
}
