package org.flatcorr.result.display;

import java.util.Arrays;
import java.util.Map;
import org.flatcorr.result.store.PixelImage;

/**
 * A code from 0 to 255 for each pixel, such as why it was masked. 0 is the background.
 *
 * @param key its name in the name of a figure's file
 * @param codes row after row, as in the input files
 * @param legend a few words for each code; a code without any is shown as its number
 */
public record CodeImage(String key, String description, int width, byte[] codes, Map<Integer, String> legend) {
    /** Most codes are 0, and a comparison with this skips those quickly. Never written. */
    private static final byte[] BLANK = new byte[4096];

    /** The codes of an image, in which NaN counts as 0. */
    public static CodeImage of(PixelImage image, Map<Integer, String> legend) {
        float[] values = image.values();
        byte[] codes = new byte[values.length];
        for (int i = 0; i < codes.length; i++) {
            codes[i] = (byte) (int) values[i];
        }
        return new CodeImage(image.key(), image.description(), image.width(), codes, legend);
    }

    public int height() {
        return codes.length / width;
    }

    /** The first place from {@code from} on with a code other than 0, or {@code end} if there is none before that. */
    public static int nextCode(byte[] codes, int from, int end) {
        for (int at = from; at < end; at += BLANK.length) {
            int n = Math.min(BLANK.length, end - at);
            int gap = codes[at] != 0 ? 0 : Arrays.mismatch(codes, at, at + n, BLANK, 0, n);
            if (gap >= 0) {
                return at + gap;
            }
        }
        return end;
    }
}
