package org.flatcorr.plugin.view.draw;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.display.CodeImage;

/**
 * An image of codes with its legend. A bin has the colour of its commonest code other than 0, and is the paler the
 * fewer of its pixels have any, so that lone pixels neither vanish nor seem to cover the array.
 */
public final class CodeDrawing implements Drawing {
    /** So many codes get a colour each. The rarer ones share one more. */
    private static final int NAMED = 6;

    private static final int LEGEND = 50;

    private final CodeImage image;
    private final List<Integer> present;
    private final BufferedImage bins;

    public CodeDrawing(CodeImage image) {
        this.image = image;
        int[] counts = new int[1 << Byte.SIZE];
        for (byte code : image.codes()) {
            counts[Byte.toUnsignedInt(code)]++;
        }
        present = IntStream.range(1, counts.length)
                .filter(code -> counts[code] > 0)
                .boxed()
                .sorted(Comparator.comparingInt(code -> -counts[code]))
                .toList();
        int[] colourOf = new int[counts.length];
        Arrays.setAll(colourOf, code -> Math.min(NAMED, present.indexOf(code)));
        Grid grid = PixelDrawing.bins(image.width(), image.height());
        bins = new BufferedImage(grid.columns(), grid.rows(), BufferedImage.TYPE_INT_ARGB);
        for (int bin = 0; bin < grid.count(); bin++) {
            bins.setRGB(grid.column(bin), grid.row(bin), argb(grid.cell(bin), colourOf));
        }
    }

    private int argb(Region bin, int[] colourOf) {
        int[] tally = new int[NAMED + 1];
        for (int y = bin.y(); y < bin.yEnd(); y++) {
            for (int x = bin.x(); x < bin.xEnd(); x++) {
                int colour = colourOf[Byte.toUnsignedInt(image.codes()[y * image.width() + x])];
                if (colour >= 0) {
                    tally[colour]++;
                }
            }
        }
        int commonest = 0;
        int all = 0;
        for (int colour = 0; colour < tally.length; colour++) {
            all += tally[colour];
            commonest = tally[colour] > tally[commonest] ? colour : commonest;
        }
        return ((int) (255 * Math.sqrt((double) all / bin.area())) << 24) | Chart.colour(commonest);
    }

    @Override
    public String title() {
        return image.description();
    }

    @Override
    public String caption() {
        return "White pixels have no code."
                + (bins.getWidth() < image.width() || bins.getHeight() < image.height()
                        ? " Each bin shows its commonest code, the paler the fewer of its pixels have any."
                        : "");
    }

    @Override
    public void draw(Graphics2D graphics, Dimension size) {
        Pen pen = new Pen(graphics, size);
        Rectangle2D place = MapDrawing.frame(
                pen,
                new Region(0, 0, image.width(), image.height()),
                new Dimension(size.width - LEGEND, size.height),
                bins);
        for (int colour = 0; colour < Math.min(NAMED + 1, present.size()); colour++) {
            int code = present.get(colour);
            String name = colour == NAMED && present.size() > NAMED + 1
                    ? "other codes"
                    : image.legend().getOrDefault(code, "code " + code);
            double top = place.getY() + colour * (Pen.LINE + 3);
            double room = Math.min(pen.width(name), size.width - place.getMaxX() - 26);
            pen.fill(new Rectangle2D.Double(place.getMaxX() + 10, top, 10, 10), new Color(Chart.colour(colour)));
            pen.fitted(name, place.getMaxX() + 24 + room / 2, top + 9, room);
        }
    }
}
