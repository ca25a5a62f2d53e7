package org.flatcorr.io.read.header;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.io.read.frame.ReadList;
import org.flatcorr.io.read.frame.ResetTime;
import org.flatcorr.io.read.frame.Timing;
import org.flatcorr.io.read.store.Limits;

/** When the frames of a ramp were read, and when its pixels were reset, by its keywords. */
public record HeaderTiming(HeaderCards cards, Consumer<String> warn) {
    /** Keywords that some cameras use for the reads averaged in a frame, and others for something else. */
    private static final List<String> MAYBE_AVERAGED = List.of(
            "NFRAMES", "NREADS", "NAVG", "NAVGS", "NAVERAGE", "AVERAGES", "NFOWLER", "FOWLER", "MULTISAM", "LNRS");

    /** TGROUP/TFRAME counts as a whole number within this, since headers round both. */
    private static final double ROUNDING = 0.02;

    /** The time of the one read that these cards describe. */
    public static OptionalDouble seconds(HeaderCards cards) {
        return Stream.of("SAMPTIME", "INTTIME", "EXPTIME")
                .flatMapToDouble(keyword -> cards.real(keyword).stream())
                .findFirst();
    }

    /**
     * The reset of a ramp of so many frames.
     *
     * @param span the seconds from its first read to its last; NaN if they are not known
     */
    ResetTime reset(int frames, double span) {
        return switch (Mission.of(cards)) {
            case JWST -> ResetTime.BEFORE_READ_ONE;
            case ROMAN ->
                RomanReads.startWithResetRead(cards, frames) ? ResetTime.AT_FIRST_FRAME : ResetTime.BEFORE_READ_ONE;
            case WFC3 -> wfc3Reset(frames, span);
            case NONE -> ResetTime.UNKNOWN;
        };
    }

    /** SAMPTIME counts from the zeroth read, which comes SAMPZERO seconds after the reset. */
    private ResetTime wfc3Reset(int frames, double span) {
        double share =
                (cards.real("SAMPZERO").orElse(Double.NaN) + seconds(cards).orElse(0)) / span;
        return pattern -> share >= 0 && Double.isFinite(share) && pattern.frames() == frames
                ? OptionalDouble.of(pattern.time(1) - share * pattern.duration(1, frames))
                : OptionalDouble.empty();
    }

    /** The times of a ramp of {@code frames}, in a file that holds {@code planes} in all. */
    Timing timing(int frames, int planes) {
        OptionalDouble frameTime = Stream.of("TFRAME", "FRMTIME")
                .flatMapToDouble(keyword -> cards.real(keyword).stream())
                .filter(time -> time > 0)
                .findFirst();
        if (cards.has("READ1") && cards.has("READ2")) {
            return listed(frames, frameTime);
        }
        Mission mission = Mission.of(cards);
        if (mission == Mission.ROMAN
                && (RomanReads.areListed(cards)
                        || RomanReads.startWithResetRead(cards, frames)
                        || !cards.has("NFRAMES"))) {
            return RomanReads.timing(cards, frames, frameTime, warn);
        }
        long averaged = cards.integer("NFRAMES").orElse(1);
        long period = groupPeriod(frameTime);
        long dropped = cards.integer("GROUPGAP").orElse(averaged > 0 ? Math.max(0, period - averaged) : 0);
        if (isStoredWhole("NREADS", frames)) {
            return storedGroups(frames, cards.count("NREADS"), cards.count("NDROPS"), frameTime);
        }
        if (mission != Mission.JWST && isStoredWhole("NFRAMES", frames) && cards.count("NGROUPS") > 1 && averaged > 1) {
            return storedGroups(frames, cards.count("NFRAMES"), dropped, frameTime);
        }
        // Many cameras use NFRAMES for the length of the cube; it means a group only beside JWST's other keywords.
        boolean grouped = mission == Mission.JWST
                || cards.integer("GROUPGAP").isPresent()
                || (averaged > 1 && (cards.count("FRMDIVSR") > 0 || (period >= averaged && averaged != frames)))
                || (cards.count("NGROUPS") == frames && averaged > 1 && averaged < frames);
        if (grouped) {
            return averagedGroups(frames, averaged, dropped, frameTime);
        }
        warnOfAveraging(frames, planes);
        return Timing.even(frames, frameTime);
    }

    private Timing listed(int frames, OptionalDouble frameTime) {
        List<String> lists = IntStream.rangeClosed(1, frames)
                .mapToObj(frame ->
                        cards.text("READ" + frame).orElseThrow(() -> Timing.bad("there is READ1 but no READ" + frame)))
                .toList();
        try {
            return Timing.of(ReadList.parseAll(lists, ","), frameTime);
        } catch (IllegalArgumentException e) {
            throw Timing.bad("in the READn keywords, " + e.getMessage());
        }
    }

    /** The frame times from one group to the next, by TGROUP; 0 if that does not tell. */
    private long groupPeriod(OptionalDouble frameTime) {
        double period = cards.real("TGROUP").orElse(0) / frameTime.orElse(Double.NaN);
        return period > 0 && Math.abs(period - Math.rint(period)) < ROUNDING ? Math.round(period) : 0;
    }

    /** Whether the file holds every read of its NGROUPS groups, as Teledyne's software writes it. */
    private boolean isStoredWhole(String readsPerGroup, int frames) {
        return (long) cards.count("NGROUPS") * cards.count(readsPerGroup) == frames
                && !(cards.count(readsPerGroup) == 1 && (cards.has("GROUPGAP") || cards.count("NFRAMES") > 1));
    }

    private Timing averagedGroups(int frames, long averaged, long dropped, OptionalDouble frameTime) {
        long droppedFirst = Math.max(0, Math.min(cards.integer("DRPFRMS1").orElse(0), Limits.READS));
        if (averaged < 1 || averaged > Limits.READS / frames || dropped < 0 || dropped > Limits.READS) {
            throw Timing.bad("NFRAMES is " + averaged + " and GROUPGAP is " + dropped + " for " + frames + " groups");
        }
        double[][] reads = new double[frames][(int) averaged];
        for (int frame = 0; frame < frames; frame++) {
            long first = 1 + droppedFirst + frame * (averaged + dropped);
            Arrays.setAll(reads[frame], read -> (double) (first + read));
        }
        return Timing.of(reads, frameTime);
    }

    private static Timing storedGroups(int frames, int reads, long dropped, OptionalDouble frameTime) {
        if (dropped < 1 || dropped > Limits.READS || reads == frames) {
            return Timing.even(frames, frameTime);
        }
        double[][] times = new double[frames][];
        Arrays.setAll(times, frame -> new double[] {(double) (1 + frame + Math.floorDiv(frame, reads) * dropped)});
        return Timing.of(times, frameTime);
    }

    /** Whether a keyword's count is explained by the length of the ramp or of the file, and so is no sign of averaging. */
    private boolean isLength(String keyword, int frames, int planes) {
        int count = cards.count(keyword);
        if (count == frames || count == planes) {
            return true;
        }
        if (keyword.equals("NFRAMES") || keyword.equals("NREADS")) {
            // The cube may have been trimmed, or have a reset frame in front.
            return count >= frames - 1 && cards.count("NGROUPS") != frames;
        }
        // A Fowler exposure that stores every read has that many at each end.
        return 2 * count == frames;
    }

    private void warnOfAveraging(int frames, int planes) {
        MAYBE_AVERAGED.stream()
                .filter(keyword -> cards.count(keyword) > 1 && !isLength(keyword, frames, planes))
                .findFirst()
                .ifPresent(keyword -> warn.accept("its header has " + cards.quoted(keyword)
                        + ", but each frame is taken for a single read. If a frame averages that many reads, give"
                        + " --groups " + cards.count(keyword) + ",0, with the reads dropped between frames in place of"
                        + " the 0: the gain depends on it. If not, --groups 1,0 says so"));
    }
}
