package org.flatcorr.report.figure;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.KthSelector;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.Column;
import org.flatcorr.result.display.Span;
import org.flatcorr.result.store.PixelImage;

/** One map of super-pixels or of pixels, with axes in detector pixels and a colour bar. */
public final class MapFigure {
    /** The most points that a picture has along a side. Larger images are binned. */
    private static final int MOST_POINTS = 512;

    /** An image of so few pixels is read value by value, so its colours leave none out. */
    private static final int TINY = 256;

    private static final int LEVELS = 255;
    private static final double SIDE = 216;
    private static final int[] COLOURS = IntStream.rangeClosed(0, LEVELS)
            .map(i -> i == LEVELS ? Palette.NO_VALUE : Palette.SEQUENTIAL.rgb(i / (LEVELS - 1.0)))
            .toArray();
    private static final String BAR =
            picture(1, IntStream.range(0, LEVELS).asDoubleStream().toArray(), new Span(LEVELS - 1, 0));

    private MapFigure() {}

    public static Figure of(Grid grid, Column map, String title, String caption) {
        Svg svg = new Svg();
        int height = draw(
                svg,
                axes(grid.region()),
                grid.columns(),
                map.values(),
                Maps.span(map),
                map.quantity().unit());
        return new Figure(
                Figure.name("map", map.quantity().key()), title, caption, ChartFigure.NARROW, height, svg.toString());
    }

    public static Figure of(PixelImage image) {
        int bin = bin(image.width(), image.height());
        double[] values = medians(image, bin);
        DoubleSummaryStatistics finite =
                Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
        Span span = values.length <= TINY ? Span.between(finite.getMin(), finite.getMax()) : Span.robust(values);
        Svg svg = new Svg();
        Axes axes = axes(new Region(0, 0, image.width(), image.height()));
        int height = draw(svg, axes, bins(image.width(), bin), values, span, image.unit());
        String caption = (bin > 1 ? "Medians of " + bin + "×" + bin + " pixels. " : "")
                + (finite.getCount() < values.length ? "Grey has no value." : "");
        return new Figure(
                Figure.name("image", image.key()),
                image.description(),
                caption.strip(),
                ChartFigure.NARROW,
                height,
                svg.toString());
    }

    /** The side of the squares of pixels that become one point of a picture. */
    static int bin(int width, int height) {
        return bins(Math.max(width, height), MOST_POINTS);
    }

    /** How many bins cover a length. */
    static int bins(int length, int bin) {
        return (length + bin - 1) / bin;
    }

    /** The frame of a picture of a region. A pixel's number stands at its middle. */
    static Axes axes(Region region) {
        // A long thin strip is drawn wider than it is, so that it can be read.
        double aspect = Math.max(0.25, Math.min(4, (double) region.height() / region.width()));
        return new Axes(
                54,
                22,
                SIDE / Math.max(1, aspect),
                SIDE * Math.min(1, aspect),
                new AxisScale(new Span(region.x() - 0.5, region.xEnd() - 0.5), AxisScale.Spacing.WHOLE),
                new AxisScale(new Span(region.y() - 0.5, region.yEnd() - 0.5), AxisScale.Spacing.WHOLE),
                true);
    }

    static void drawPicture(Svg svg, Axes axes, String uri) {
        svg.image(axes, uri);
        axes.drawFrame(svg, "y (pixels)");
        axes.drawXAxis(svg, "x (pixels)");
    }

    /** Gives the drawing's height. */
    private static int draw(Svg svg, Axes axes, int columns, double[] values, Span span, String unit) {
        double barHeight = Math.max(axes.height(), 90);
        drawPicture(svg, axes, picture(columns, values, span));
        if (Arrays.stream(values).anyMatch(Double::isFinite)) {
            AxisScale scale = AxisScale.of(span, false);
            colourBar(svg, new Axes(axes.right() + 12, axes.top(), 12, barHeight, scale, scale, false), unit);
        }
        return (int) (axes.top() + barHeight) + Axes.BELOW;
    }

    private static void colourBar(Svg svg, Axes bar, String unit) {
        svg.image(bar, BAR);
        svg.raw("<rect " + Svg.FRAME + " " + bar.box() + "/>");
        for (AxisScale.Tick tick : bar.yTicks()) {
            double y = bar.y(tick.value());
            svg.line(Svg.FRAME, bar.right(), y, 3, 0);
            svg.label(bar.right() + 5, y + 4, "start", tick.label());
        }
        svg.label(Math.min(bar.left(), ChartFigure.NARROW - Svg.width(unit)), bar.top() - 9, "start", unit);
    }

    /** The median of the finite values in each square, so that hot and dead pixels do not speckle the picture. */
    private static double[] medians(PixelImage image, int bin) {
        int width = image.width();
        int height = image.height();
        int columns = bins(width, bin);
        float[] pixels = image.values();
        double[] medians = new double[columns * bins(height, bin)];
        double[] square = new double[bin * bin];
        KthSelector selector = new KthSelector();
        for (int i = 0; i < medians.length; i++) {
            int left = i % columns * bin;
            int top = i / columns * bin;
            int count = 0;
            for (int y = top; y < Math.min(height, top + bin); y++) {
                for (int x = left; x < Math.min(width, left + bin); x++) {
                    if (Float.isFinite(pixels[y * width + x])) {
                        square[count++] = pixels[y * width + x];
                    }
                }
            }
            double[] found = count == square.length ? square : Arrays.copyOf(square, count);
            medians[i] = count == 0 ? Double.NaN : middle(found, selector);
        }
        return medians;
    }

    private static double middle(double[] values, KthSelector selector) {
        int half = values.length / 2;
        double upper = selector.select(values, null, half);
        if (values.length % 2 == 1) {
            return upper;
        }
        // The selection has left the smaller values in the first half.
        double lower = values[0];
        for (int i = 1; i < half; i++) {
            lower = Math.max(lower, values[i]);
        }
        return (lower + upper) / 2;
    }

    private static String picture(int width, double[] values, Span span) {
        byte[] pixels = new byte[values.length];
        for (int i = 0; i < values.length; i++) {
            pixels[i] = level(values[i], span);
        }
        return Png.dataUri(width, values.length / width, pixels, COLOURS);
    }

    private static byte level(double value, Span span) {
        double fraction = Math.max(0, Math.min(1, span.fraction(value)));
        return (byte) (Double.isFinite(value) ? Math.round(fraction * (LEVELS - 1)) : LEVELS);
    }
}
