package org.flatcorr.report.figure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.base.Text;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.display.CodeImage;

/**
 * An image of codes with its legend. Where it is binned, a square has the colour of its commonest code other than 0, and
 * is the paler the fewer of its pixels have any. So lone pixels neither vanish nor seem to cover the array.
 */
public final class CodeFigure {
    /** The last colour stands for all the rarer codes, if there are more codes than colours. */
    private static final List<Integer> COLOURS =
            List.of(0x8a94a3, 0xcc79a7, 0xe69f00, 0x1c2430, 0xd55e00, 0x0072b2, 0x009e73, 0x6a3d9a, 0x56b4e9, 0x8c510a);

    private static final int SHADES = 16;
    private static final int CODES = 1 << Byte.SIZE;

    private final CodeImage image;
    private final int[] counts = new int[CODES];

    /** Each code's place in {@link #COLOURS}. */
    private final int[] colourOf = new int[CODES];

    private final List<FigureLegend.LegendEntry> entries = new ArrayList<>();

    private CodeFigure(CodeImage image) {
        this.image = image;
        for (byte code : image.codes()) {
            if (code != 0) {
                counts[Byte.toUnsignedInt(code)]++;
            }
        }
        chooseColours();
    }

    public static Figure of(CodeImage image) {
        return new CodeFigure(image).draw();
    }

    /** Small codes have a colour each, the same in every report. Of larger ones, the commonest do. */
    private void chooseColours() {
        List<Integer> present = IntStream.range(1, CODES)
                .filter(code -> counts[code] > 0)
                .boxed()
                .toList();
        boolean small = present.stream().allMatch(code -> code <= COLOURS.size());
        List<Integer> named = present.stream()
                .sorted(Comparator.comparingInt(code -> -counts[code]))
                .limit(present.size() <= COLOURS.size() ? COLOURS.size() : COLOURS.size() - 1)
                .sorted()
                .toList();
        Arrays.fill(colourOf, COLOURS.size() - 1);
        for (int code : named) {
            colourOf[code] = small ? code - 1 : named.indexOf(code);
            String label = image.legend().getOrDefault(code, "code " + code);
            entries.add(
                    new FigureLegend.LegendEntry(label, FigureLegend.LegendMark.PATCH, COLOURS.get(colourOf[code])));
        }
        if (named.size() < present.size()) {
            entries.add(new FigureLegend.LegendEntry(
                    "other codes", FigureLegend.LegendMark.PATCH, COLOURS.get(COLOURS.size() - 1)));
        }
    }

    private Figure draw() {
        int bin = MapFigure.bin(image.width(), image.height());
        Svg svg = new Svg();
        Axes axes = MapFigure.axes(new Region(0, 0, image.width(), image.height()));
        MapFigure.drawPicture(svg, axes, picture(bin));
        int top = (int) axes.bottom() + Axes.BELOW;
        int legend = new FigureLegend(entries, 12, ChartFigure.NARROW).draw(svg, top);
        String caption = bin == 1
                ? "White pixels have no code."
                : Text.format(
                        "Each square of %d×%d pixels shows its commonest code, the paler the fewer pixels have any.",
                        bin, bin);
        return new Figure(
                Figure.name("image", image.key()),
                image.description(),
                caption,
                ChartFigure.NARROW,
                top + legend + 4,
                svg.toString());
    }

    private String picture(int bin) {
        int width = image.width();
        int height = image.height();
        int columns = MapFigure.bins(width, bin);
        int rows = MapFigure.bins(height, bin);
        byte[] codes = image.codes();
        byte[] points = new byte[columns * rows];
        int[] tally = new int[columns * COLOURS.size()];
        for (int row = 0; row < rows; row++) {
            int lines = Math.min(bin, height - row * bin);
            Arrays.fill(tally, 0);
            for (int y = row * bin; y < row * bin + lines; y++) {
                for (int x = 0, at = y * width; x < width; x++, at++) {
                    if (codes[at] != 0) {
                        tally[x / bin * COLOURS.size() + colourOf[Byte.toUnsignedInt(codes[at])]]++;
                    }
                }
            }
            for (int column = 0; column < columns; column++) {
                points[row * columns + column] =
                        point(tally, column * COLOURS.size(), lines * Math.min(bin, width - column * bin));
            }
        }
        return Png.dataUri(columns, rows, points, palette());
    }

    /** A square's place in the palette, from its counts of each colour, which start at {@code from}. */
    private static byte point(int[] tally, int from, int pixels) {
        int commonest = 0;
        int all = 0;
        for (int colour = 0; colour < COLOURS.size(); colour++) {
            all += tally[from + colour];
            commonest = tally[from + colour] > tally[from + commonest] ? colour : commonest;
        }
        return all == 0 ? 0 : (byte) (commonest * SHADES + (int) Math.ceil(SHADES * Math.sqrt((double) all / pixels)));
    }

    /** White, then each colour from pale to full. */
    private static int[] palette() {
        int[] palette = new int[1 + COLOURS.size() * SHADES];
        palette[0] = Palette.WHITE;
        for (int i = 1; i < palette.length; i++) {
            palette[i] = Palette.mix(Palette.WHITE, COLOURS.get((i - 1) / SHADES), ((i - 1) % SHADES + 1.0) / SHADES);
        }
        return palette;
    }
}
