package org.flatcorr.io.read.header;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.flatcorr.io.read.store.Refusal;

/** What the stored values of an image mean, by its keywords: whether they are raw, and of one exposure. */
public record HeaderValues(HeaderCards cards) {
    private static final int IRS2_LENGTH = 3200;

    private static final List<String> UNITS = List.of("BUNIT", "BUNITS", "UNITS");
    private static final List<String> STEPS =
            List.of("NLINCORR", "FLATCORR", "UNITCORR", "S_LINEAR", "S_IPC", "S_RAMP", "S_FLAT");

    /** The keywords that count the ramps which were added up or averaged. */
    private static final List<String> COADDS = List.of(
            "COADDS", "NCOADDS", "COADD", "NCOADD", "CO_ADDS", "COADDONE", "NCOMBINE", "NSUM", "NSTACK", "NDIT");

    private static final Pattern CHARGE =
            Pattern.compile("((PHOTO-?)?ELECTRONS?|ELEC|EL|K?E-?|PHOTONS?|PH)([^A-Z].*)?");
    private static final Pattern RATE = Pattern.compile(
            ".*(/|PER) ?(M?S|M?SECS?|SECONDS?|MIN|MINUTES?|HR?|HOURS?)\\b.*|.*\\bS(EC)?(\\^|\\*\\*)?\\(?-1.*|K?HZ|CPS");
    private static final Pattern FLUX = Pattern.compile(".*JY.*|.*(/|PER) ?SR\\b.*|.*\\bERGS?\\b.*");

    /** Units that a raw ramp may have, but in which the gain is not in electrons per DN. */
    private static final Pattern DOUBTFUL =
            Pattern.compile("(MILLI|MICRO|[MU])?(V|VOLTS?)|.*(/|PER) ?(FRAME|GROUP)S?|NORMALI[SZ]ED.*");

    /** Whether a unit, in upper case, is a rate, a charge or a flux. Raw data go by too many names to list. */
    public static boolean isCalibratedUnit(String unit) {
        String bare = unit.replaceAll("^\\[|]$", "");
        return CHARGE.matcher(bare).matches()
                || RATE.matcher(bare).matches()
                || FLUX.matcher(bare).matches();
    }

    /** Refuses data from which the detector's response cannot be measured. */
    public void checkRaw(int width, int height) {
        if (cards.has("REFTYPE")) {
            throw Refusal.referenceFile("REFTYPE = " + cards.word("REFTYPE"));
        }
        unit().filter(keyword -> isCalibratedUnit(cards.word(keyword))).ifPresent(keyword -> {
            throw Refusal.calibrated(keyword + " = " + cards.word(keyword));
        });
        for (String step : STEPS) {
            if (cards.word(step).equals("COMPLETE")) {
                throw Refusal.calibrated(step + " = COMPLETE");
            }
        }
        if (cards.word("READPATT").contains("IRS2")
                || (Mission.of(cards) == Mission.JWST && Math.max(width, height) == IRS2_LENGTH)) {
            throw Refusal.unusable(
                    "it was read in NIRSpec's IRS2 mode, whose interleaved reference samples are not supported",
                    "Give exposures read with NRS or NRSRAPID");
        }
    }

    /** The factor that turns a group's stored value into the mean of its reads, unless JWST's pipeline has applied it. */
    public double groupFactor() {
        int averaged = cards.count("NFRAMES");
        int divisor = cards.word("S_GRPSCL").equals("COMPLETE") ? 0 : cards.count("FRMDIVSR");
        return averaged > 0 && divisor > 0 ? (double) divisor / averaged : 1;
    }

    /** Warns of values that can be analysed, but whose results are not those of the detector. */
    void warnOfScale(Consumer<String> warn) {
        unit().filter(keyword -> DOUBTFUL.matcher(cards.word(keyword)).matches())
                .ifPresent(keyword -> warn.accept("its header has " + cards.quoted(keyword)
                        + ", but its values are taken for raw DN, so the gain is in electrons per that unit."
                        + " Give the raw files if you have them"));
        COADDS.stream()
                .filter(keyword -> cards.count(keyword) > 1)
                .findFirst()
                .ifPresent(keyword -> warn.accept(coadded(keyword)));
    }

    /**
     * The sum of N ramps behaves as one ramp of a detector with N times the charge, and 1/N of β and of the kernel. Their
     * mean does too, with N times the gain. No scaling of the pixels undoes that.
     */
    private String coadded(String keyword) {
        int count = cards.count(keyword);
        boolean mean = unit().filter(unit -> cards.word(unit).matches(".*(/|PER) ?CO-?ADD.*"))
                .isPresent();
        return "its header has " + cards.quoted(keyword) + ", so it holds several ramps co-added, and the results are"
                + " not those of one. Multiply beta and the kernels by " + count + ", and divide the charge by " + count
                + (mean
                        ? ". Divide the gain by " + count + " too, since the unit says that the values are means"
                        : ". If the values are means and not sums, divide the gain by " + count + " too")
                + ". The IPC holds. Better, give the single ramps";
    }

    private Optional<String> unit() {
        return UNITS.stream().filter(cards::has).findFirst();
    }
}
