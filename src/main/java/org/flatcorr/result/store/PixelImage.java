package org.flatcorr.result.store;

/**
 * A value for each pixel of the array, such as its read noise. It is oriented as the input files are.
 *
 * @param key its name in a FITS file
 * @param unit as printed; empty for a pure number
 * @param codes whether the values are whole numbers from 0 to 255 that stand for flags or causes
 * @param values row after row; NaN where a pixel has no value
 */
public record PixelImage(String key, String unit, String description, boolean codes, int width, float[] values) {
    public int height() {
        return values.length / width;
    }
}
