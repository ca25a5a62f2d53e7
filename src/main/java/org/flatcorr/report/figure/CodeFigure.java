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
    private final int bin;
    private final int columns;

    /** The pixels with each code, and each square's commonest code and its shade, which is 0 if it has none. */
    private final int[] counts = new int[CODES];

    private final byte[] commonest;
    private final byte[] shades;

    /** Each code's place in {@link #COLOURS}. */
    private final int[] colourOf = new int[CODES];

    private final List<FigureLegend.LegendEntry> entries = new ArrayList<>();

    private CodeFigure(CodeImage image) {
        this.image = image;
        bin = MapFigure.bin(image.width(), image.height());
        columns = MapFigure.bins(image.width(), bin);
        commonest = new byte[columns * MapFigure.bins(image.height(), bin)];
        shades = new byte[commonest.length];
        for (int top = 0; top < image.height(); top += bin) {
            survey(top, Math.min(bin, image.height() - top));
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
        Svg svg = new Svg();
        Axes axes = MapFigure.axes(new Region(0, 0, image.width(), image.height()));
        MapFigure.drawPicture(svg, axes, picture());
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

    /** Sums up one row of squares. */
    private void survey(int top, int height) {
        int width = image.width();
        byte[] found = new byte[columns * bin * bin];
        int[] filled = new int[columns];
        for (int y = top; y < top + height; y++) {
            gather(y, found, filled);
        }
        int[] tally = new int[CODES];
        for (int column = 0; column < columns; column++) {
            if (filled[column] > 0) {
                int square = top / bin * columns + column;
                double pixels = height * Math.min(bin, width - column * bin);
                commonest[square] = commonest(found, column * bin * bin, filled[column], tally);
                shades[square] = (byte) Math.ceil(SHADES * Math.sqrt(filled[column] / pixels));
            }
        }
    }

    /** Adds a row's codes to their squares' lists. */
    private void gather(int y, byte[] found, int[] filled) {
        byte[] codes = image.codes();
        int start = y * image.width();
        int end = start + image.width();
        for (int i = CodeImage.nextCode(codes, start, end); i < end; i = CodeImage.nextCode(codes, i + 1, end)) {
            int column = (i - start) / bin;
            found[column * bin * bin + filled[column]++] = codes[i];
            counts[Byte.toUnsignedInt(codes[i])]++;
        }
    }

    /** The commonest of some codes. It leaves {@code tally} at zero, as it finds it. */
    private static byte commonest(byte[] codes, int from, int count, int[] tally) {
        byte best = codes[from];
        for (int i = from; i < from + count; i++) {
            best = ++tally[Byte.toUnsignedInt(codes[i])] > tally[Byte.toUnsignedInt(best)] ? codes[i] : best;
        }
        for (int i = from; i < from + count; i++) {
            tally[Byte.toUnsignedInt(codes[i])] = 0;
        }
        return best;
    }

    private String picture() {
        byte[] points = new byte[shades.length];
        for (int i = 0; i < points.length; i++) {
            points[i] = (byte) (shades[i] == 0 ? 0 : colourOf[Byte.toUnsignedInt(commonest[i])] * SHADES + shades[i]);
        }
        return Png.dataUri(columns, points.length / columns, points, palette());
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
