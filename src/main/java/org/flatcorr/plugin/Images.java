package org.flatcorr.plugin;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.gui.Overlay;
import ij.gui.Roi;
import ij.measure.Calibration;
import ij.process.FloatProcessor;
import ij.process.LUT;
import java.awt.Color;
import java.awt.Font;
import java.util.ArrayList;
import java.util.List;
import org.flatcorr.analysis.Result;
import org.flatcorr.base.Text;
import org.flatcorr.fit.Column;
import org.flatcorr.model.Lag;
import org.flatcorr.model.Quantity;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Region;
import org.flatcorr.report.KernelView;
import org.flatcorr.report.Maps;
import org.flatcorr.report.Palette;
import org.flatcorr.report.Span;
import org.flatcorr.report.TextSummary;
import org.flatcorr.report.Wording;

/** Maps and kernels as 32-bit ImageJ images. */
final class Images {
    private Images() {}

    /** A slice for each map. The slices are channels, since only those keep a display range each. */
    static ImagePlus maps(Result result) {
        Grid grid = result.grid();
        List<Column> maps = Maps.all(result);
        ImageStack stack = new ImageStack(grid.columns(), grid.rows());
        List<LUT> scales = new ArrayList<>();
        for (Column map : maps) {
            Quantity quantity = map.quantity();
            stack.addSlice(
                    label(quantity.key(), quantity.description(), quantity.unit()),
                    new FloatProcessor(grid.columns(), grid.rows(), map.values()));
            scales.add(lut(Palette.SEQUENTIAL, Span.robust(map.values())));
        }
        ImagePlus image = channels("FlatCorr maps", stack, scales);
        Region region = grid.region();
        Calibration scale = image.getCalibration();
        scale.setUnit("px");
        scale.pixelWidth = (double) region.width() / grid.columns();
        scale.pixelHeight = (double) region.height() / grid.rows();
        scale.xOrigin = -region.x() / scale.pixelWidth;
        scale.yOrigin = -region.y() / scale.pixelHeight;
        image.setProperty("Info", Wording.ORIENTATION + ".\n\n" + TextSummary.of(result));
        return image;
    }

    /** A slice for each kernel, with its values written over it. Coordinates are lags. */
    static ImagePlus kernels(List<KernelView> kernels) {
        int side = 2 * KernelView.RADIUS + 1;
        ImageStack stack = new ImageStack(side, side);
        List<LUT> scales = new ArrayList<>();
        Overlay numbers = new Overlay();
        for (KernelView kernel : kernels) {
            FloatProcessor values = new FloatProcessor(side, side);
            for (Lag lag : Lag.MEASURED) {
                double value = kernel.at(lag.dx(), lag.dy()).value();
                Roi cell = new Roi(lag.dx() + KernelView.RADIUS, lag.dy() + KernelView.RADIUS, 1, 1);
                values.setf(cell.getBounds().x, cell.getBounds().y, (float) value);
                cell.setName(Text.format("%.3f", value));
                cell.setStrokeColor(Color.WHITE);
                cell.setPosition(kernels.size() > 1 ? stack.size() + 1 : 0);
                numbers.add(cell);
            }
            stack.addSlice(label(kernel.key(), kernel.title(), kernel.unit()), values);
            // Wider than the values, so that the centre stays light enough for its number.
            scales.add(lut(Palette.DIVERGING, new Span(-1.4 * kernel.scale(), 1.4 * kernel.scale())));
        }
        numbers.drawLabels(true);
        numbers.drawNames(true);
        numbers.setLabelColor(Color.BLACK);
        numbers.setLabelFont(new Font(Font.SANS_SERIF, Font.PLAIN, 13));
        numbers.selectable(false);
        ImagePlus image = channels("FlatCorr kernel", stack, scales);
        image.setOverlay(numbers);
        image.getCalibration().xOrigin = KernelView.RADIUS;
        image.getCalibration().yOrigin = KernelView.RADIUS;
        return image;
    }

    /** ImageJ shows a label's first line above the image; the legend below shows its last. */
    private static String label(String key, String description, String unit) {
        String inUnit = unit.isEmpty() ? "" : " (" + unit + ")";
        return key + inUnit + "\n" + description + inUnit;
    }

    private static ImagePlus channels(String title, ImageStack stack, List<LUT> scales) {
        ImagePlus image = new ImagePlus(title, stack);
        if (stack.size() == 1) {
            image.setLut(scales.get(0));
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
