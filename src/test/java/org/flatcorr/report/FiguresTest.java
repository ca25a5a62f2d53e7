package org.flatcorr.report;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import org.flatcorr.report.figure.ChartFigure;
import org.flatcorr.report.figure.CodeFigure;
import org.flatcorr.report.figure.Figure;
import org.flatcorr.report.figure.Html;
import org.flatcorr.report.figure.MapFigure;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.display.Chart.Series;
import org.flatcorr.result.display.Chart.Style;
import org.flatcorr.result.display.CodeImage;
import org.flatcorr.result.store.PixelImage;
import org.junit.jupiter.api.Test;

class FiguresTest {
    private static List<String> found(Figure figure, String regex) {
        return Pattern.compile(regex)
                .matcher(figure.body())
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    private static BufferedImage picture(Figure figure) throws IOException {
        String data = found(figure, "base64,([^\"]*)").get(0);
        return ImageIO.read(new ByteArrayInputStream(Base64.getDecoder().decode(data)));
    }

    private static Chart chart(Style style, double[] x, double[] y) {
        return new Chart("t", "", "x", "y", List.of(Series.of("s", style, Chart.INK, x, y)));
    }

    @Test
    void decadesAreEvenlySpacedAndZeroIsLeftOut() {
        Chart chart = chart(Style.POINTS, new double[] {0, 1, 100, 1e4, 5}, new double[] {1, 1e-6, 1e-3, 1, -1})
                .withLogAxes(true, true);
        Figure figure = ChartFigure.of(chart, ChartFigure.WIDE);
        for (String axis : List.of("cx", "cy")) {
            double[] places = found(figure, "<circle r=\"2\"[^>]*" + axis + "=\"([^\"]*)").stream()
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            assertEquals(3, places.length);
            assertEquals(places[1] - places[0], places[2] - places[1], 0.2);
        }
        assertTrue(found(figure, ">([^<]+)</text>").containsAll(List.of("1", "100", "10000", "10⁻⁴")));
    }

    @Test
    void aHistogramStandsOnZeroAndShowsItsOuterBinsWhole() {
        Chart chart = chart(Style.STEPS, new double[] {1, 3, 5}, new double[] {7, 9, 8});
        assertArrayEquals(
                new double[] {0, 2, 4, 6}, chart.binEdges(chart.series().get(0)));
        assertEquals(0, chart.ySpan().low());
        assertTrue(chart.xSpan().low() < 0 && chart.xSpan().high() > 6);
        assertEquals(3, found(ChartFigure.of(chart, ChartFigure.WIDE), "(H)\\d").size());
    }

    @Test
    void binningIgnoresHotPixelsAndKeepsAnEdge() throws IOException {
        int width = 1500;
        float[] values = new float[width * 30];
        for (int i = 0; i < values.length; i++) {
            values[i] = i % 7 == 0 ? 1e9f : i % 11 == 0 ? Float.NaN : i % width < 750 ? 1 : 2;
        }
        BufferedImage picture = picture(MapFigure.of(new PixelImage("k", "e", "d", false, width, values)));
        assertEquals(List.of(500, 10), List.of(picture.getWidth(), picture.getHeight()));
        for (int x = 0; x < 500; x++) {
            assertEquals(x < 250 ? 0x440154 : 0xfde725, picture.getRGB(x, 4) & 0xffffff);
        }
    }

    @Test
    void aTinyImageKeepsItsPeakAndHasWholeNumbersOnItsAxes() throws IOException {
        float[] values = new float[6];
        values[1] = 50;
        values[4] = 100;
        Figure figure = MapFigure.of(new PixelImage("k", "", "d", false, 3, values));
        assertEquals(0x21918c, picture(figure).getRGB(1, 0) & 0xffffff);
        assertTrue(found(figure, ">([^<]+)</text>").stream().noneMatch(label -> label.contains(".")));
    }

    @Test
    void aLoneCodeIsSeenButPalerThanAPatch() throws IOException {
        byte[] codes = new byte[2048 * 4];
        codes[0] = 6;
        for (int y = 0; y < 4; y++) {
            Arrays.fill(codes, y * 2048 + 8, y * 2048 + 12, (byte) 6);
        }
        Figure figure = CodeFigure.of(new CodeImage("k", "d", 2048, codes, Map.of(6, "jump", 2, "absent")));
        BufferedImage picture = picture(figure);
        assertEquals(0xffffff, picture.getRGB(1, 0) & 0xffffff);
        assertEquals(0x0072b2, picture.getRGB(2, 0) & 0xffffff);
        assertNotEquals(picture.getRGB(0, 0), picture.getRGB(1, 0));
        assertNotEquals(picture.getRGB(0, 0), picture.getRGB(2, 0));
        assertTrue(figure.body().contains("jump") && !figure.body().contains("absent"));
    }

    @Test
    void symbolsGetSubscriptsButKeysAndFilesDoNot() {
        assertEquals(
                "α′<sub>H</sub> and C<sub>abcd</sub> in DN⁻².",
                new Html().typeset("α′_H and C_abcd in DN^-2.").toString());
        String plain = "alpha_h, bfe_0_0, flat_a, C_H.fits, run/A_b, F_001 and sum_a";
        assertEquals(plain, new Html().typeset(plain).toString());
    }
}
