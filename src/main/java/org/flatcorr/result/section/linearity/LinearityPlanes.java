package org.flatcorr.result.section.linearity;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.flatcorr.result.store.PixelImage;

/**
 * The values of each pixel of the array, row after row as in the files. NaN marks a pixel without one.
 *
 * @param bias the raw value at the reset, in DN
 * @param saturation the raw value at which the pixel stops, in DN
 * @param limit the raw value up to which its correction was measured, in DN
 * @param terms by term and then by pixel; each is the rms change that it makes to the slope, in %
 * @param error the statistical error of the corrected signal at the limit, in %
 * @param flags the sum of the bits of its {@link LinearityFlag}s
 */
public record LinearityPlanes(
        int width, float[] bias, float[] saturation, float[] limit, float[][] terms, float[] error, float[] flags) {
    /** Planes in which every pixel is left out. */
    public static LinearityPlanes blank(int width, int height) {
        int size = width * height;
        return new LinearityPlanes(
                width,
                filled(size, Float.NaN),
                filled(size, Float.NaN),
                filled(size, Float.NaN),
                new float[SharedCurve.TERMS][size],
                filled(size, Float.NaN),
                filled(size, LinearityFlag.LEFT_OUT.bit() | LinearityFlag.NOT_FITTED.bit()));
    }

    public int height() {
        return bias.length / width;
    }

    List<PixelImage> images() {
        List<PixelImage> images = new ArrayList<>();
        images.add(new PixelImage("BIAS", "DN", "Raw value at the reset", false, width, bias));
        images.add(new PixelImage("SATURATION", "DN", "Raw value at saturation", false, width, saturation));
        images.add(new PixelImage("LIMIT", "DN", "Raw value up to which the correction holds", false, width, limit));
        for (int k = 1; k <= terms.length; k++) {
            images.add(
                    new PixelImage("TERM" + k, "%", "Term " + k + " of the pixel's curve", false, width, terms[k - 1]));
        }
        images.add(new PixelImage("ERROR", "%", "Error of the correction at the limit", false, width, error));
        images.add(new PixelImage("FLAGS", "", "Sum of the pixel's flags", true, width, flags));
        return images;
    }

    static LinearityPlanes of(List<PixelImage> images) throws IOException {
        float[][] terms = new float[SharedCurve.TERMS][];
        for (int k = 0; k < terms.length; k++) {
            terms[k] = plane(images, "TERM" + (k + 1));
        }
        return new LinearityPlanes(
                images.get(0).width(),
                plane(images, "BIAS"),
                plane(images, "SATURATION"),
                plane(images, "LIMIT"),
                terms,
                plane(images, "ERROR"),
                plane(images, "FLAGS"));
    }

    private static float[] plane(List<PixelImage> images, String key) throws IOException {
        return images.stream()
                .filter(image -> image.key().equals(key)
                        && image.width() == images.get(0).width()
                        && image.height() == images.get(0).height())
                .findFirst()
                .orElseThrow(
                        () -> new IOException(PixelLinearity.PLANES + " has no image " + key + " of the array's size"))
                .values();
    }

    private static float[] filled(int size, float value) {
        float[] values = new float[size];
        Arrays.fill(values, value);
        return values;
    }
}
