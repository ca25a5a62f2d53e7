package org.flatcorr.measure.survey;

import java.util.List;
import java.util.stream.Collectors;
import org.flatcorr.base.Text;

/**
 * What is wrong with one frame of an exposure, or with a run of them.
 *
 * @param detail the number in the kind's words, if they have one
 */
public record FrameFault(Flaw flaw, int first, int last, double detail) {
    /** More faults than this are counted, and not listed. */
    private static final int LISTED = 3;

    /** The kinds of fault. */
    public enum Flaw {
        BLANK("filled with %s"),
        UNDEFINED("undefined (NaN or BLANK)"),
        UNFINISHED("only partly written"),
        REPEATED("a repeat of the frame before"),
        INTERPOLATED("the mean of the frames before and after, and no read"),
        STRAY("out of line with the rest of the ramp"),
        STRAY_ROWS("out of line in some of its rows"),
        SCRAMBLED("scrambled or shifted in its pixels"),
        WRAPPED("wrapped around the converter's range of %s DN"),
        /** The frame is sound, but comes a whole number of frames later than its place says. */
        LATE("late"),
        STALLED("without new charge, far below the signal that other flats reach: the light went out"),
        RESET("the first after a reset"),
        BREAK("no continuation of the ramp, whose level or pixel pattern jumps there");

        private final String words;

        Flaw(String words) {
            this.words = words;
        }
    }

    FrameFault(Flaw flaw, int frame, double detail) {
        this(flaw, frame, frame, detail);
    }

    /** The faults of one exposure as a clause, such as "frame 11 is filled with 0". */
    public static String words(List<FrameFault> faults) {
        return faults.stream().limit(LISTED).map(FrameFault::words).collect(Collectors.joining("; "))
                + (faults.size() > LISTED ? "; and " + (faults.size() - LISTED) + " more faults follow" : "");
    }

    /** Sentences with the options that mend such faults, each after a space; empty if none does. */
    public static String remedies(List<FrameFault> faults) {
        return faults.stream().map(FrameFault::remedy).distinct().limit(2).collect(Collectors.joining());
    }

    private String words() {
        if (flaw == Flaw.LATE) {
            return Text.format(
                    "the step from frame %d to %d is %s as long as stated, so %s missing",
                    first - 1,
                    first,
                    detail == 1 ? "twice" : Text.number(detail + 1) + " times",
                    detail == 1 ? "a read is" : "reads are");
        }
        return (first == last ? "frame " + first + " is " : "frames " + first + " to " + last + " are each ")
                + flaw.words.replace("%s", Text.number(detail));
    }

    private String remedy() {
        return switch (flaw) {
            case LATE -> " Option --read-pattern states when each frame was read.";
            case BREAK ->
                " The pixels may have slipped in the readout. If reads were lost instead, give --read-pattern.";
            case RESET ->
                " Give --reset-frame " + first + " to use the frames from there on, or --ramp-length for a cube of"
                        + " several ramps.";
            default -> "";
        };
    }
}
