package org.flatcorr.plugin.view.draw;

import java.util.stream.IntStream;
import org.flatcorr.base.Text;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.display.Span;
import org.flatcorr.result.store.PixelImage;

/** Draws images that have a value for each pixel, binned to about the size of a window. */
public final class PixelDrawing {
    private static final int MOST_BINS = 384;

    private PixelDrawing() {}

    public static MapDrawing of(PixelImage image) {
        Grid bins = bins(image.width(), image.height());
        double[] means = means(bins, image.values());
        String caption = bins.count() == image.values().length ? "" : "Means over " + binSize(bins) + ".";
        return new MapDrawing(image.description(), caption, image.unit(), bins, means, Span.robust(means));
    }

    /** A display range for the pixels themselves: all codes, or the values without their outliers. */
    public static Span span(PixelImage image) {
        float[] values = image.values();
        if (image.codes()) {
            return Span.between(
                    0,
                    IntStream.range(0, values.length)
                            .map(i -> (int) values[i])
                            .max()
                            .orElse(0));
        }
        // An odd stride cannot fall in with the rows or the channels of an array, which are even.
        int stride = (values.length / (MOST_BINS * MOST_BINS)) | 1;
        return Span.robust(IntStream.range(0, values.length / stride)
                .mapToDouble(i -> values[i * stride])
                .toArray());
    }

    static Grid bins(int width, int height) {
        int side = (Math.max(width, height) + MOST_BINS - 1) / MOST_BINS;
        return new Grid(new Region(0, 0, width, height), Math.max(1, width / side), Math.max(1, height / side));
    }

    private static String binSize(Grid bins) {
        return Text.format(
                "bins of about %d×%d pixels", bins.cell(0).width(), bins.cell(0).height());
    }

    /** The mean of each bin's finite values. */
    private static double[] means(Grid bins, float[] pixels) {
        double[] means = new double[bins.count()];
        for (int bin = 0; bin < means.length; bin++) {
            Region cell = bins.cell(bin);
            double sum = 0;
            int count = 0;
            for (int y = cell.y(); y < cell.yEnd(); y++) {
                for (int x = cell.x(); x < cell.xEnd(); x++) {
                    double value = pixels[y * bins.region().width() + x];
                    if (Double.isFinite(value)) {
                        sum += value;
                        count++;
                    }
                }
            }
            means[bin] = sum / count;
        }
        return means;
    }
}
