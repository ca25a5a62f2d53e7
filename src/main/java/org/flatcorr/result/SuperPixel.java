package org.flatcorr.result;

/**
 * What became of one super-pixel.
 *
 * @param status {@link #OK}, or the reason why it was rejected
 */
public record SuperPixel(String status, long goodPixels) {
    public static final String OK = "ok";

    public boolean isGood() {
        return status.equals(OK);
    }
}
