package org.flatcorr.io.read;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.flatcorr.model.ReadPattern;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Region;

/** What the keywords of missions, laboratories and our simulator say about an image. Its own header comes first. */
record FitsKeywords(FitsHeader own, FitsHeader primary) {
    private static final int JWST_SIDE = 2048;
    private static final int JWST_BORDER = 4;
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
            throw Refusal.notARamp(
                    "it is a calibration reference file (REFTYPE = " + word("REFTYPE") + "), not a ramp",
                    "Give raw exposures");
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
    static boolean isCalibratedUnit(String unit) {
        return (unit.contains("/") && !unit.equals("N/A") && !unit.matches("(DN|ADU|COUNTS?) ?/ ?PIX(EL)?"))
                || unit.matches("ELECTRONS?.*|E-?|.*JY.*|.*S\\^?-1.*");
    }

    /** The factor that turns a group's stored value into the mean of its reads. */
    double groupFactor() {
        long averaged = integer("NFRAMES").orElse(0);
        long divisor = averaged > 0 ? integer("FRMDIVSR").orElse(0) : 0;
        return divisor > 0 ? (double) divisor / (double) averaged : 1;
    }

    /** The time of the one read in this HDU. */
    OptionalDouble seconds() {
        OptionalDouble sample = own.realIfNumber("SAMPTIME");
        return sample.isPresent() ? sample : own.realIfNumber("INTTIME");
    }

    Timing timing(int frames) {
        OptionalDouble frameTime = holder("TFRAME").realIfNumber("TFRAME").stream()
                .filter(time -> time > 0)
                .findFirst();
        FitsHeader listed = holder("READ1");
        if (listed.text("READ1").isPresent()) {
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
        boolean grouped =
                isJwst() || !word("GROUPGAP").isEmpty() || !word("NGROUPS").isEmpty();
        long averaged = grouped ? integer("NFRAMES").orElse(1) : 1;
        long dropped = integer("GROUPGAP").orElse(0);
        if (averaged < 1 || averaged > Limits.READS / frames || dropped < 0 || dropped > Limits.READS) {
            throw Timing.bad("NFRAMES is " + averaged + " and GROUPGAP is " + dropped + " for " + frames + " groups");
        }
        return new Timing(ReadPattern.groups(frames, (int) averaged, (int) dropped), frameTime);
    }

    Readout readout(int width, int height) {
        long fast = Math.abs(integer("FASTAXIS").orElse(0));
        long outputs = integer("NOUTPUTS").orElse(0);
        Optional<Region> active = active(width, height);
        return new Readout(
                active,
                fast == 1 || fast == 2 ? Optional.of(fast == 1 ? Geometry.Axis.X : Geometry.Axis.Y) : Optional.empty(),
                outputs >= 1 && outputs <= Limits.SIDE ? OptionalInt.of((int) outputs) : OptionalInt.empty(),
                detector(),
                active.isEmpty() && !isJwst());
    }

    private Optional<Region> active(int width, int height) {
        long border = integer("REFBORD").orElse(isWfc3() ? WFC3_BORDER : -1);
        if (border >= 0) {
            return Optional.of(Readout.inside(width, height, (int) Math.min(border, Limits.SIDE)));
        }
        long x = integer("SUBSTRT1").orElse(0) - 1;
        long y = integer("SUBSTRT2").orElse(0) - 1;
        boolean placed = x >= 0 && y >= 0 && x <= JWST_SIDE - width && y <= JWST_SIDE - height;
        boolean cutDown = word("SUBARRAY").equals("FULL") && (width != JWST_SIDE || height != JWST_SIDE);
        if (!isJwst() || word("INSTRUME").equals("MIRI") || !placed || cutDown) {
            return Optional.empty();
        }
        int side = JWST_SIDE - 2 * JWST_BORDER;
        return Optional.of(new Region(JWST_BORDER - (int) x, JWST_BORDER - (int) y, side, side)
                .intersect(new Region(0, 0, width, height)));
    }

    private Optional<String> detector() {
        if (!isJwst() || word("DETECTOR").isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(word("DETECTOR") + " from pixel "
                + integer("SUBSTRT1").orElse(1) + "," + integer("SUBSTRT2").orElse(1));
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
