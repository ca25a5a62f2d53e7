package org.flatcorr.plugin.view.draw;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Graphics2D;
import java.awt.Point;
import java.awt.Rectangle;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.OptionalInt;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Region;
import org.flatcorr.report.figure.Palette;
import org.flatcorr.result.display.Span;

/**
 * A value for each cell of a grid, with axes in detector pixels and a colour bar.
 *
 * @param values in the grid's order; NaN is grey
 * @param span the colour range
 */
public record MapDrawing(String title, String caption, String unit, Grid grid, double[] values, Span span)
        implements Drawing {
    private static final int LEFT = 52;
    private static final int TOP = 20;

    /** A long thin strip is drawn no thinner than this, so that it can be read. */
    private static final double THINNEST = 0.25;

    @Override
    public void draw(Graphics2D graphics, Dimension size) {
        Pen pen = new Pen(graphics, size);
        ColourBar bar = new ColourBar(span, value -> Palette.SEQUENTIAL.rgb(span.fraction(value)), unit);
        BufferedImage cells = new BufferedImage(grid.columns(), grid.rows(), BufferedImage.TYPE_INT_RGB);
        for (int i = 0; i < values.length; i++) {
            int rgb = Double.isFinite(values[i]) ? bar.rgb().applyAsInt(values[i]) : Palette.NO_VALUE;
            cells.setRGB(grid.column(i), grid.row(i), rgb);
        }
        Rectangle2D place = frame(pen, grid.region(), size, cells);
        if (Arrays.stream(values).anyMatch(Double::isFinite)) {
            bar.draw(pen, place.getMaxX(), TOP, Math.max(place.getHeight(), Math.min(100, size.height - TOP - 8)));
        }
    }

    /** Draws a picture of a region within its axes, with room for a colour bar, and gives its place. */
    static Rectangle2D frame(Pen pen, Region region, Dimension size, BufferedImage picture) {
        AxisBox box = box(region, size);
        Rectangle place = box.bounds().getBounds();
        pen.graphics().drawImage(picture, place.x, place.y, place.width, place.height, null);
        box.drawY(pen, "y (pixels)", place.x - LEFT + 13);
        box.drawX(pen, "x (pixels)");
        return place;
    }

    /** The cell that is drawn at a point. */
    public OptionalInt cellAt(Point point, Dimension size) {
        Rectangle2D place = box(grid.region(), size).bounds();
        if (!place.contains(point)) {
            return OptionalInt.empty();
        }
        int column = (int) ((point.x - place.getX()) / place.getWidth() * grid.columns());
        int row = (int) ((point.y - place.getY()) / place.getHeight() * grid.rows());
        return OptionalInt.of(row * grid.columns() + column);
    }

    /** Where a cell is drawn. */
    public Rectangle2D placeOf(int cell, Dimension size) {
        Rectangle2D place = box(grid.region(), size).bounds();
        double width = place.getWidth() / grid.columns();
        double height = place.getHeight() / grid.rows();
        return new Rectangle2D.Double(
                place.getX() + grid.column(cell) * width, place.getY() + grid.row(cell) * height, width, height);
    }

    /** Frames a cell of the drawn map, in colours that show on any ground. */
    public void mark(Graphics2D graphics, Dimension size, int cell) {
        Pen pen = new Pen(graphics, new Dimension());
        pen.outline(placeOf(cell, size), Color.WHITE, 4);
        pen.outline(placeOf(cell, size), Color.RED, 2);
    }

    private static AxisBox box(Region region, Dimension size) {
        double aspect = Math.max(THINNEST, Math.min(1 / THINNEST, (double) region.height() / region.width()));
        int room = size.width - LEFT - ColourBar.WIDTH;
        int width = (int) Math.max(8, Math.min(room, (size.height - TOP - AxisBox.BELOW) / aspect));
        int left = LEFT + Math.max(0, room - width) / 2;
        return new AxisBox(
                new Ruler(new Span(region.x(), region.xEnd()), false, left, left + width),
                new Ruler(new Span(region.y(), region.yEnd()), false, TOP, TOP + Math.floor(width * aspect)));
    }
}
