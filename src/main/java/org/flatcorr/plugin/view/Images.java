package org.flatcorr.plugin.view;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.gui.ImageRoi;
import ij.gui.Overlay;
import ij.gui.Roi;
import ij.measure.Calibration;
import ij.process.ByteProcessor;
import ij.process.ColorProcessor;
import ij.process.FloatProcessor;
import ij.process.LUT;
import java.awt.Color;
import java.awt.Font;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.flatcorr.base.Text;
import org.flatcorr.io.correlation.LagImages;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Lag;
import org.flatcorr.plugin.view.draw.PixelDrawing;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Region;
import org.flatcorr.report.TextSummary;
import org.flatcorr.report.figure.KernelView;
import org.flatcorr.report.figure.Maps;
import org.flatcorr.report.figure.Palette;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;
import org.flatcorr.result.Wording;
import org.flatcorr.result.display.CodeImage;
import org.flatcorr.result.display.Span;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.store.PixelImage;
import org.flatcorr.stats.Estimate;

/** Maps and kernels as 32-bit ImageJ images. */
public final class Images {
    public static final String LAG_AXES = "dx rises to the right and dy downwards, from the centre.";

    static final String MAP_NOTE = Wording.ORIENTATION + ". Grey: no value.";

    /** Beyond this, a cell is too small for its number. */
    private static final int LABELLED_RADIUS = 3;

    private Images() {}

    /** A slice for each map. The slices are channels, since only those keep a display range each. */
    static ImagePlus maps(Result result, List<Column> maps) {
        return onGrid(
                "FlatCorr maps",
                result,
                maps.stream().map(map -> named(result, map)).toList());
    }

    /** A slice for each map's errors. */
    static ImagePlus errorMaps(Result result, List<Column> maps) {
        return onGrid(
                "FlatCorr errors",
                result,
                maps.stream().map(map -> errorsOf(result, map)).toList());
    }

    /** A map's errors as a map of their own, under their key in {@code superpixels.csv}. */
    static Column errorsOf(Result result, Column map) {
        Quantity of = map.quantity();
        Quantity error = new Quantity(of.key() + "_err", of.unit(), Wording.label(result, of) + ": statistical error");
        return new Column(error, new Estimate(Double.NaN, Double.NaN), map.errors(), new double[0]);
    }

    /** A map under the name that it has in this result. */
    private static Column named(Result result, Column map) {
        Quantity quantity = map.quantity();
        String label = Wording.label(result, quantity);
        return label.equals(quantity.description())
                ? map
                : new Column(
                        new Quantity(quantity.key(), quantity.unit(), label),
                        map.detector(),
                        map.values(),
                        map.errors());
    }

    /** What a list calls a map. */
    static String entry(Result result, Column map) {
        return Wording.label(result, map.quantity()) + "  [" + map.quantity().key() + "]";
    }

    /** A slice for each of the planes that have the size of the one in front. The values are copies. */
    static ImagePlus pixels(List<PixelImage> planes, int front) {
        PixelImage first = planes.get(front);
        ImageStack stack = new ImageStack(first.width(), first.height());
        List<LUT> scales = new ArrayList<>();
        int position = 1;
        for (int i = 0; i < planes.size(); i++) {
            PixelImage plane = planes.get(i);
            if (plane.width() == first.width() && plane.height() == first.height()) {
                stack.addSlice(
                        label(new Quantity(plane.key(), plane.unit(), plane.description())),
                        plane.values().clone());
                scales.add(lut(Palette.SEQUENTIAL, PixelDrawing.span(plane)));
                position = i == front ? stack.size() : position;
            }
        }
        ImagePlus image = channels("FlatCorr pixels", stack, scales);
        image.setPosition(position);
        image.setProperty("Info", Wording.ORIENTATION + ".");
        return image;
    }

    /** An 8-bit image of codes, whose Info names them. */
    static ImagePlus codes(CodeImage codes) {
        ByteProcessor pixels =
                new ByteProcessor(codes.width(), codes.height(), codes.codes().clone());
        int highest = (int) pixels.getStats().max;
        ImagePlus image = new ImagePlus("FlatCorr " + codes.key(), pixels);
        image.setLut(lut(Palette.SEQUENTIAL, new Span(0, Math.max(1, highest))));
        StringJoiner info = new StringJoiner("\n").add(codes.description());
        new TreeMap<>(codes.legend()).forEach((code, words) -> info.add(code + ": " + words));
        image.setProperty("Info", info.toString());
        return image;
    }

    private static ImagePlus onGrid(String title, Result result, List<Column> maps) {
        Grid grid = result.grid();
        ImageStack stack = new ImageStack(grid.columns(), grid.rows());
        List<LUT> scales = new ArrayList<>();
        for (Column map : maps) {
            stack.addSlice(label(map.quantity()), new FloatProcessor(grid.columns(), grid.rows(), map.values()));
            scales.add(lut(Palette.SEQUENTIAL, Maps.span(map)));
        }
        ImagePlus image = channels(title, stack, scales);
        Region region = grid.region();
        Calibration scale = image.getCalibration();
        scale.setUnit("px");
        scale.pixelWidth = (double) region.width() / grid.columns();
        scale.pixelHeight = (double) region.height() / grid.rows();
        scale.xOrigin = -region.x() / scale.pixelWidth;
        scale.yOrigin = -region.y() / scale.pixelHeight;
        image.setOverlay(blanks(result, maps));
        image.setProperty("Info", Wording.ORIENTATION + ".\n\n" + TextSummary.of(result));
        return image;
    }

    /** Grey over the super-pixels without a value, which ImageJ would paint as it paints the lowest values. */
    private static Overlay blanks(Result result, List<Column> maps) {
        Overlay blanks = new Overlay();
        for (int slice = 1; slice <= maps.size(); slice++) {
            double[] values = maps.get(slice - 1).values();
            int[] pixels = new int[values.length];
            Arrays.setAll(pixels, i -> Double.isNaN(values[i]) ? Palette.NO_VALUE : 0);
            if (Arrays.stream(values).anyMatch(Double::isNaN)) {
                ImageRoi cover = new ImageRoi(
                        0,
                        0,
                        new ColorProcessor(
                                result.grid().columns(), result.grid().rows(), pixels));
                cover.setZeroTransparent(true);
                cover.setPosition(slice);
                blanks.add(cover);
            }
        }
        blanks.selectable(false);
        return blanks;
    }

    /** A slice for each kernel. */
    static ImagePlus kernels(List<KernelView> kernels) {
        return lags(
                "FlatCorr kernel",
                kernels.stream()
                        .map(kernel -> new LagImages.Layer(
                                new Quantity(kernel.key(), kernel.unit(), kernel.title()),
                                Kernel.of(
                                        KernelView.RADIUS,
                                        (dx, dy) -> kernel.at(dx, dy).value())))
                        .toList());
    }

    /** A slice for the measurement, its error, the prediction and so on. */
    public static ImagePlus correlation(LagImages images) {
        ImagePlus image = lags("FlatCorr correlation", images.layers());
        image.setProperty("Info", images.title());
        return image;
    }

    /** Images whose coordinates are lags, with their values written over them. */
    private static ImagePlus lags(String title, List<LagImages.Layer> layers) {
        int radius = layers.get(0).values().radius();
        int side = 2 * radius + 1;
        ImageStack stack = new ImageStack(side, side);
        List<LUT> scales = new ArrayList<>();
        Overlay numbers = new Overlay();
        for (LagImages.Layer layer : layers) {
            FloatProcessor values = new FloatProcessor(side, side);
            double largest = 0;
            for (Lag lag : Lag.within(radius)) {
                double value = layer.values().at(lag);
                values.setf(lag.dx() + radius, lag.dy() + radius, (float) value);
                largest = Double.isFinite(value) ? Math.max(largest, Math.abs(value)) : largest;
                if (radius <= LABELLED_RADIUS) {
                    Roi cell = new Roi(lag.dx() + radius, lag.dy() + radius, 1, 1);
                    cell.setName(Text.format(Math.abs(value) < 10 ? "%.3f" : "%.1f", value));
                    cell.setStrokeColor(Color.WHITE);
                    cell.setPosition(layers.size() > 1 ? stack.size() + 1 : 0);
                    numbers.add(cell);
                }
            }
            stack.addSlice(label(layer.quantity()), values);
            // Wider than the values, so that the centre stays light enough for its number.
            double reach = largest > 0 ? 1.4 * largest : 1;
            scales.add(lut(Palette.DIVERGING, new Span(-reach, reach)));
        }
        numbers.drawLabels(true);
        numbers.drawNames(true);
        numbers.setLabelColor(Color.BLACK);
        numbers.setLabelFont(new Font(Font.SANS_SERIF, Font.PLAIN, 13));
        numbers.selectable(false);
        ImagePlus image = channels(title, stack, scales);
        image.setOverlay(numbers);
        image.getCalibration().xOrigin = radius;
        image.getCalibration().yOrigin = radius;
        return image;
    }

    /** ImageJ shows a label's first line above the image; the legend below shows its last. */
    private static String label(Quantity quantity) {
        String inUnit = quantity.unit().isEmpty() ? "" : " (" + quantity.unit() + ")";
        return quantity.key() + inUnit + "\n" + quantity.description() + inUnit;
    }

    private static ImagePlus channels(String title, ImageStack stack, List<LUT> scales) {
        ImagePlus image = new ImagePlus(title, stack);
        if (stack.size() == 1) {
            String label = stack.getSliceLabel(1);
            // This drops the label of a lone slice.
            image.setLut(scales.get(0));
            image.getStack().setSliceLabel(label, 1);
            image.setProp("Slice_Label", label);
            return image;
        }
        image.setDimensions(stack.size(), 1, 1);
        CompositeImage composite = new CompositeImage(image, IJ.COLOR);
        composite.setLuts(scales.toArray(LUT[]::new));
        return composite;
    }

    private static LUT lut(Palette palette, Span span) {
        byte[][] rgb = new byte[3][256];
        for (int i = 0; i < 256; i++) {
            int colour = palette.rgb(i / 255.0);
            for (int part = 0; part < 3; part++) {
                rgb[part][i] = (byte) (colour >> (16 - 8 * part));
            }
        }
        LUT lut = new LUT(rgb[0], rgb[1], rgb[2]);
        lut.min = span.low();
        lut.max = span.high();
        return lut;
    }
}
