package org.flatcorr.plugin.view.draw;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.Dimension;
import java.awt.Point;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.flatcorr.plugin.view.draw.Ruler.RulerMark;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Region;
import org.flatcorr.report.figure.Palette;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.display.Chart.Series;
import org.flatcorr.result.display.Chart.Style;
import org.flatcorr.result.display.CodeImage;
import org.flatcorr.result.display.Span;
import org.flatcorr.result.store.PixelImage;
import org.junit.jupiter.api.Test;

class DrawingsTest {
    private static final Dimension SIZE = new Dimension(400, 300);
    private static final int RED = 0xff0000;

    private static BufferedImage drawn(Drawing drawing) {
        BufferedImage image = new BufferedImage(SIZE.width, SIZE.height, BufferedImage.TYPE_INT_RGB);
        drawing.draw(image.createGraphics(), SIZE);
        return image;
    }

    private static int rgb(BufferedImage image, int x, int y) {
        return image.getRGB(x, y) & 0xffffff;
    }

    @Test
    void aClickFindsTheCellThatIsDrawnThereWithItsColour() {
        double[] values = {0, 1, 2, 3, Double.NaN, 5};
        MapDrawing map =
                new MapDrawing("", "", "e", new Grid(new Region(4, 4, 300, 100), 3, 2), values, new Span(0, 5));
        BufferedImage image = drawn(map);
        for (int cell = 0; cell < values.length; cell++) {
            Rectangle2D place = map.placeOf(cell, SIZE);
            Point centre = new Point((int) place.getCenterX(), (int) place.getCenterY());
            assertEquals(OptionalInt.of(cell), map.cellAt(centre, SIZE));
            assertEquals(
                    cell == 4 ? Palette.NO_VALUE : Palette.SEQUENTIAL.rgb(cell / 5.0), rgb(image, centre.x, centre.y));
        }
        assertTrue(map.placeOf(0, SIZE).getY() < map.placeOf(3, SIZE).getY(), "the first row is at the top");
        assertEquals(OptionalInt.empty(), map.cellAt(new Point(2, 2), SIZE));

        int bar = (int) map.placeOf(2, SIZE).getMaxX() + 15;
        long shades = IntStream.range(0, SIZE.height)
                .map(y -> rgb(image, bar, y))
                .distinct()
                .count();
        assertTrue(shades > 80, "a colour bar stands beside the map");
    }

    @Test
    void aLogarithmicAxisSpacesDecadesEvenly() {
        Ruler ruler = new Ruler(new Span(1, 1000), true, 0, 150);
        List<RulerMark> marks = ruler.marks(40);
        assertEquals(
                List.of("1", "10", "100", "1000"),
                marks.stream().map(RulerMark::label).toList());
        assertEquals(50, marks.get(1).place(), 1e-9);

        double[] x = {1, 10, 100};
        Series points = Series.of("", Style.POINTS, RED, x, new double[3]);
        BufferedImage image =
                drawn(new ChartDrawing(new Chart("", "", "", "", List.of(points)).withLogAxes(true, false)));
        int[] red = IntStream.range(0, SIZE.width)
                .filter(i -> IntStream.range(0, SIZE.height).anyMatch(y -> rgb(image, i, y) == RED))
                .toArray();
        assertEquals((red[0] + red[red.length - 1]) / 2.0, red[red.length / 2], 3);
    }

    @Test
    void aShortAxisStillHasTwoNumbers() {
        assertTrue(new Ruler(new Span(-1.9, 1.9), false, 40, 0).marks(28).size() >= 2);
    }

    @Test
    void aHistogramIsFilledUpToEachCount() {
        Series steps = Series.of("", Style.STEPS, RED, new double[] {0, 1}, new double[] {1, 3});
        BufferedImage image = drawn(new ChartDrawing(new Chart("", "", "", "", List.of(steps))));
        long[] heights = IntStream.of(130, 300)
                .mapToLong(x -> IntStream.range(0, SIZE.height)
                        .map(y -> rgb(image, x, y))
                        .filter(colour -> (colour >> 16) > (colour & 0xff) + 20)
                        .count())
                .toArray();
        assertEquals(3, (double) heights[1] / heights[0], 0.15);
    }

    @Test
    void eachCodeHasItsColourAndTheCommonestTheFirst() {
        Drawing mask = new CodeDrawing(new CodeImage("mask", "Mask", 2, new byte[] {7, 0, 3, 7}, Map.of()));
        BufferedImage image = drawn(mask);
        assertEquals(
                List.of(Chart.colour(0), 0xffffff, Chart.colour(1), Chart.colour(0)),
                List.of(rgb(image, 100, 70), rgb(image, 220, 70), rgb(image, 100, 190), rgb(image, 220, 190)));
    }

    @Test
    void aLargeImageIsBinnedWithoutItsBlanks() {
        float[] values = new float[768 * 4];
        Arrays.fill(values, 2);
        values[0] = Float.NaN;
        values[1] = 5;
        MapDrawing binned = PixelDrawing.of(new PixelImage("noise", "e", "Noise", false, 768, values));
        assertEquals(new Grid(new Region(0, 0, 768, 4), 384, 2), binned.grid());
        assertEquals(3, binned.values()[0]);
        assertEquals(2, binned.values()[1]);
    }
}
