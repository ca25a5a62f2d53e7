package org.flatcorr.plugin.view;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.CompositeImage;
import ij.ImagePlus;
import ij.ImageStack;
import ij.measure.ResultsTable;
import ij.process.ColorProcessor;
import java.util.List;
import java.util.Map;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.flatcorr.base.InputException;
import org.flatcorr.io.result.MadeUpResult;
import org.flatcorr.plugin.image.StackImage;
import org.flatcorr.report.figure.KernelView;
import org.flatcorr.report.figure.Maps;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;
import org.flatcorr.result.display.Span;
import org.flatcorr.result.quantity.Quantities;
import org.junit.jupiter.api.Test;

class ImagesTest {
    private final Result result = MadeUpResult.of(5, 3, 1);

    @Test
    void eachMapHasItsLabelValuesAndRange() {
        CompositeImage image = (CompositeImage) Images.maps(result, Maps.all(result));
        List<Column> maps = Maps.all(result);
        assertEquals(32, image.getBitDepth());
        assertEquals("gain (e/DN)", image.getStack().getShortSliceLabel(1));
        assertEquals(maps.size(), image.getStackSize());
        for (int slice = 1; slice <= maps.size(); slice++) {
            double[] values = maps.get(slice - 1).values();
            assertEquals(
                    (float) values[2 * 5 + 3],
                    image.getStack().getProcessor(slice).getf(3, 2));
            assertEquals(
                    Maps.span(maps.get(slice - 1)),
                    new Span(image.getChannelLut(slice).min, image.getChannelLut(slice).max));
        }
        assertTrue(Float.isNaN(image.getStack().getProcessor(1).getf(1, 0)));
        assertEquals(result.grid().cell(3).x(), image.getCalibration().getX(3), 1e-9);
    }

    @Test
    void theKernelsCoordinatesAreLags() {
        ImagePlus image = Images.kernels(KernelView.of(result));
        assertEquals(
                (float) result.estimate(Quantities.BFE.at(2, -1)).value(),
                image.getStack().getProcessor(2).getf(4, 1));
        assertEquals(2, image.getCalibration().getX(4));
        assertEquals(-1, image.getCalibration().getY(1));
        ImagePlus alone = Images.kernels(KernelView.of(result).subList(0, 1));
        assertEquals("ipnl (ppm/e)", alone.getStack().getShortSliceLabel(1));
    }

    @Test
    void theTablesHoldTheResult() {
        ResultsTable summary = Tables.summary(result, Map.of());
        assertTrue(Tables.isOurs(summary));
        assertEquals(result.estimate(Quantities.GAIN).value(), summary.getValue("value", 0));
        ResultsTable rows = Tables.superPixels(result, result.columns());
        assertEquals(result.column(Quantities.BETA).errors()[7], rows.getValue("beta_err", 7));
        assertEquals(List.of(2.0, 1.0), List.of(rows.getValue("x", 7), rows.getValue("y", 7)));
        assertEquals(result.superPixels().get(1).status(), rows.getStringValue("status", 1));
    }

    @Test
    void aStackIsReadWithItsAxesAndItsCalibration() {
        ImageStack stack = ImageStack.create(4, 3, 6, 16);
        stack.getProcessor(6).set(3, 1, 40000);
        ImagePlus image = new ImagePlus("two ramps", stack);
        image.setDimensions(1, 3, 2);
        RandomAccessibleInterval<? extends RealType<?>> pixels = StackImage.of(image);
        assertArrayEquals(new long[] {4, 3, 3, 2}, pixels.dimensionsAsLongArray());
        assertEquals(40000, pixels.getAt(3, 1, 2, 1).getRealDouble());
        image.getCalibration().setSigned16BitCalibration();
        assertEquals(40000 - 32768, StackImage.of(image).getAt(3, 1, 2, 1).getRealDouble());
        assertThrows(InputException.class, () -> StackImage.of(new ImagePlus("photo", new ColorProcessor(4, 4))));
    }
}
