package org.flatcorr.plugin.view.draw;

import java.awt.Color;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.function.DoubleToIntFunction;
import org.flatcorr.plugin.view.draw.Ruler.RulerMark;
import org.flatcorr.result.display.Span;

/**
 * An upright colour scale.
 *
 * @param rgb the colour of a value, as 0xRRGGBB
 */
record ColourBar(Span span, DoubleToIntFunction rgb, String unit) {
    /** The room that a bar takes, with the gap before it and its numbers. */
    static final int WIDTH = 76;

    private static final int SHADES = 256;

    Color colour(double value) {
        return new Color(rgb.applyAsInt(value));
    }

    /** Draws the bar to the right of {@code left}, with its unit above it. */
    void draw(Pen pen, double left, double top, double height) {
        BufferedImage shades = new BufferedImage(1, SHADES, BufferedImage.TYPE_INT_RGB);
        for (int i = 0; i < SHADES; i++) {
            shades.setRGB(0, i, rgb.applyAsInt(span.high() - (span.high() - span.low()) * (i + 0.5) / SHADES));
        }
        Rectangle2D bar = new Rectangle2D.Double((int) left + 10, (int) top, 10, (int) height);
        pen.graphics().drawImage(shades, (int) bar.getX(), (int) top, 10, (int) height, null);
        pen.outline(bar, AxisBox.FRAME, 1);
        for (RulerMark mark : AxisBox.upright(new Ruler(span, false, bar.getMaxY(), bar.getY()))) {
            double room = Math.min(pen.width(mark.label()), WIDTH - 26);
            pen.line(bar.getMaxX(), mark.place(), 3, 0, AxisBox.FRAME);
            pen.fitted(mark.label(), bar.getMaxX() + 5 + room / 2, mark.place() + 4, room);
        }
        pen.text(unit, bar.getX(), top - 7, Pen.START);
    }
}
