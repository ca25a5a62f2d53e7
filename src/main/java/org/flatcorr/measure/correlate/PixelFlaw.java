package org.flatcorr.measure.correlate;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flatcorr.base.Text;

/** Why a pixel is left out of a correlation. A pixel with several flaws counts under the first of them. */
public enum PixelFlaw {
    LISTED(0, "in the bad-pixel file"),
    UNDEFINED(1, "undefined, or at a limit of the converter"),
    HALO(2, "in the halos of large events, such as snowballs"),
    UNSTEADY_IN_DARKS(3, "that jump in a dark, as telegraph pixels do"),
    UNSTEADY_IN_FLATS(4, "that jump or saturate in a flat"),
    RESPONSE(5, "with an odd response or dark current"),
    NEIGHBOUR(6, "beside a flawed pixel");

    private final byte bit;
    private final String words;

    PixelFlaw(int place, String words) {
        this.bit = (byte) (1 << place);
        this.words = words;
    }

    /** The fractions of the pixels that flaws cost, in words; without those that round to nothing. */
    public static String describe(Map<PixelFlaw, Double> shares) {
        return shares.entrySet().stream()
                .filter(share -> share.getValue() >= 5e-5)
                .map(share -> Text.format("%.2f%% %s", 100 * share.getValue(), share.getKey().words))
                .collect(Collectors.joining("; "));
    }

    /** Its bit in a pixel's byte of flaws. */
    byte bit() {
        return bit;
    }

    /** The first flaw in a byte that is not 0. */
    static PixelFlaw first(byte flaws) {
        return Stream.of(values())
                .filter(flaw -> (flaws & flaw.bit()) != 0)
                .findFirst()
                .orElseThrow();
    }
}
