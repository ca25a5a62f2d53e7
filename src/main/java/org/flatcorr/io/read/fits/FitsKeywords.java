package org.flatcorr.io.read.fits;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.io.read.frame.ReadList;
import org.flatcorr.io.read.frame.StatedReadout;
import org.flatcorr.io.read.frame.Timing;
import org.flatcorr.io.read.store.Limits;
import org.flatcorr.io.read.store.Refusal;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Region;

/** What the keywords of missions, laboratories and our simulator say about an image. Its own header comes first. */
public record FitsKeywords(FitsHeader own, FitsHeader primary) {
    private static final int JWST_SIDE = 2048;

    private static final int IRS2_LENGTH = 3200;
    private static final int WFC3_BORDER = 5;

    boolean isJwst() {
        return word("TELESCOP").equals("JWST");
    }

    boolean isWfc3() {
        return word("INSTRUME").equals("WFC3") && word("DETECTOR").equals("IR");
    }

    /** Refuses data from which the detector's response cannot be measured. */
    void checkRaw(int width, int height) {
        if (!word("REFTYPE").isEmpty()) {
            throw Refusal.referenceFile("REFTYPE = " + word("REFTYPE"));
        }
        String unit = word("BUNIT");
        if (isCalibratedUnit(unit)) {
            throw Refusal.calibrated("BUNIT = " + unit);
        }
        for (String step : List.of("NLINCORR", "FLATCORR", "S_LINEAR", "S_IPC", "S_RAMP")) {
            if (word(step).equals("COMPLETE")) {
                throw Refusal.calibrated(step + " = COMPLETE");
            }
        }
        if (word("READPATT").contains("IRS2") || (isJwst() && Math.max(width, height) == IRS2_LENGTH)) {
            throw Refusal.unusable(
                    "it was read in NIRSpec's IRS2 mode, whose interleaved reference samples are not supported",
                    "Give exposures read with NRS or NRSRAPID");
        }
    }

    /** Whether a unit, in upper case, is a rate, a charge or a flux. Raw data go by too many names to list. */
    public static boolean isCalibratedUnit(String unit) {
        return unit.matches(
                "(ELECTRONS?|E-?)([^A-Z].*)?|.*JY.*|.*(/|PER) ?(S|SECS?|SECONDS?|SR)\\b.*|.*\\bS(\\^|\\*\\*)?\\(?-1.*");
    }

    /** The factor that turns a group's stored value into the mean of its reads. */
    double groupFactor() {
        long averaged = integer("NFRAMES").orElse(0);
        long divisor = averaged > 0 ? integer("FRMDIVSR").orElse(0) : 0;
        return divisor > 0 ? (double) divisor / (double) averaged : 1;
    }

    /** The time of the one read in this HDU. */
    OptionalDouble seconds() {
        for (String keyword : List.of("SAMPTIME", "INTTIME", "EXPTIME")) {
            OptionalDouble seconds = holder(keyword).realIfNumber(keyword);
            if (seconds.isPresent()) {
                return seconds;
            }
        }
        return OptionalDouble.empty();
    }

    Timing timing(int frames) {
        OptionalDouble frameTime = Stream.of("TFRAME", "FRMTIME")
                .flatMapToDouble(keyword -> holder(keyword).realIfNumber(keyword).stream())
                .filter(time -> time > 0)
                .findFirst();
        FitsHeader listed = holder("READ1");
        if (listed.text("READ1").isPresent() && listed.text("READ2").isPresent()) {
            List<String> lists = IntStream.rangeClosed(1, frames)
                    .mapToObj(frame -> listed.text("READ" + frame)
                            .orElseThrow(() -> Timing.bad("there is READ1 but no READ" + frame)))
                    .toList();
            try {
                return Timing.of(ReadList.parseAll(lists, ","), frameTime);
            } catch (IllegalArgumentException e) {
                throw Timing.bad("in the READn keywords, " + e.getMessage());
            }
        }
        // Many cameras use NFRAMES for the length of the cube; it means a group only beside JWST's other keywords.
        long averaged = integer("NFRAMES").orElse(1);
        boolean grouped = isJwst()
                || integer("GROUPGAP").isPresent()
                || (integer("NGROUPS").orElse(0) == frames && averaged > 1 && averaged < frames);
        return grouped ? averagedGroups(frames, averaged, frameTime) : teledyneGroups(frames, frameTime);
    }

    private Timing averagedGroups(int frames, long averaged, OptionalDouble frameTime) {
        long dropped = integer("GROUPGAP").orElse(0);
        long droppedFirst = Math.max(0, Math.min(integer("DRPFRMS1").orElse(0), Limits.READS));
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

    /** Teledyne's software stores each of a group's NREADS reads, and then drops NDROPS. */
    private Timing teledyneGroups(int frames, OptionalDouble frameTime) {
        long reads = integer("NREADS").orElse(0);
        long dropped = integer("NDROPS").orElse(0);
        if (dropped < 1
                || dropped > Limits.READS
                || reads < 1
                || reads >= frames
                || frames % reads != 0
                || integer("NGROUPS").orElse(0) != frames / reads) {
            return Timing.even(frames, frameTime);
        }
        double[][] times = new double[frames][];
        Arrays.setAll(times, frame -> new double[] {(double) (1 + frame + Math.floorDiv(frame, reads) * dropped)});
        return Timing.of(times, frameTime);
    }

    StatedReadout readout(int width, int height) {
        long border = integer("REFBORD").orElse(isWfc3() ? WFC3_BORDER : -1);
        long fast = Math.abs(integer("FASTAXIS").orElse(0));
        // MIRI's outputs are interleaved columns, not bands.
        long outputs = isMiri() ? 0 : integer("NOUTPUTS").orElse(0);
        return new StatedReadout(
                border >= 0 ? Optional.of((int) Math.min(border, Limits.SIDE)) : Optional.empty(),
                window(width, height),
                fast == 1 || fast == 2 ? Optional.of(fast == 1 ? Geometry.Axis.X : Geometry.Axis.Y) : Optional.empty(),
                outputs >= 1 && outputs <= Limits.SIDE ? Optional.of((int) outputs) : Optional.empty(),
                detector());
    }

    /** A JWST subarray has reference pixels only where it reaches the border of the whole array. */
    private Optional<Region> window(int width, int height) {
        long x = integer("SUBSTRT1").orElse(0) - 1;
        long y = integer("SUBSTRT2").orElse(0) - 1;
        boolean placed = x >= 0 && y >= 0 && x <= JWST_SIDE - width && y <= JWST_SIDE - height;
        boolean cutDown = integer("SUBSIZE1").orElse(width) != width
                || integer("SUBSIZE2").orElse(height) != height
                || (word("SUBARRAY").equals("FULL") && (width != JWST_SIDE || height != JWST_SIDE));
        if (!isJwst() || isMiri() || !placed || cutDown) {
            return Optional.empty();
        }
        int side = JWST_SIDE - 2 * StatedReadout.USUAL_BORDER;
        return Optional.of(
                new Region(StatedReadout.USUAL_BORDER - (int) x, StatedReadout.USUAL_BORDER - (int) y, side, side));
    }

    private boolean isMiri() {
        return word("INSTRUME").equals("MIRI");
    }

    private Optional<String> detector() {
        if (!isJwst() || word("DETECTOR").isEmpty()) {
            return Optional.empty();
        }
        String start = integer("SUBSTRT1").orElse(1) + "," + integer("SUBSTRT2").orElse(1);
        return Optional.of(word("DETECTOR") + (start.equals("1,1") ? "" : " (subarray at " + start + ")"));
    }

    private FitsHeader holder(String keyword) {
        return own.text(keyword).isPresent() ? own : primary;
    }

    private String word(String keyword) {
        return holder(keyword).word(keyword);
    }

    /** These keywords are not reserved, so a value that is not a whole number means something else. */
    private OptionalLong integer(String keyword) {
        double value = holder(keyword).realIfNumber(keyword).orElse(0.5);
        return value == Math.rint(value) ? OptionalLong.of((long) value) : OptionalLong.empty();
    }
}
