package org.flatcorr.plugin.view.draw;

import java.awt.Color;
import java.awt.geom.Rectangle2D;
import java.util.List;
import org.flatcorr.plugin.view.draw.Ruler.RulerMark;

/** A framed rectangle of a drawing, with its two axes. */
record AxisBox(Ruler x, Ruler y) {
    /** The room that the x axis takes below the frame. */
    static final int BELOW = 36;

    static final Color FRAME = new Color(0x566173);

    private static final int Y_SPACING = 28;
    private static final int X_SPACING = 48;

    Rectangle2D bounds() {
        return new Rectangle2D.Double(
                x.from(), Math.min(y.from(), y.to()), x.to() - x.from(), Math.abs(y.to() - y.from()));
    }

    static List<RulerMark> upright(Ruler ruler) {
        return ruler.marks(Y_SPACING);
    }

    /** The width of an upright axis's widest number. */
    static double widest(Pen pen, Ruler ruler) {
        return widest(pen, upright(ruler));
    }

    private static double widest(Pen pen, List<RulerMark> marks) {
        return marks.stream().mapToDouble(mark -> pen.width(mark.label())).max().orElse(0);
    }

    /** Draws the frame and the y axis, whose name has its baseline at {@code edge}. */
    void drawY(Pen pen, String name, double edge) {
        Rectangle2D box = bounds();
        pen.outline(box, FRAME, 1);
        for (RulerMark mark : upright(y)) {
            pen.line(box.getX(), mark.place(), -4, 0, FRAME);
            pen.text(mark.label(), box.getX() - 6, mark.place() + 4, Pen.END);
        }
        pen.upright(name, edge, box.getCenterY(), box.getHeight() + Pen.LINE);
    }

    void drawX(Pen pen, String name) {
        Rectangle2D box = bounds();
        for (RulerMark mark : x.marks(Math.max(X_SPACING, widest(pen, x.marks(X_SPACING)) + 10))) {
            pen.line(mark.place(), box.getMaxY(), 0, 4, FRAME);
            pen.text(mark.label(), mark.place(), box.getMaxY() + 16, Pen.MIDDLE);
        }
        pen.fitted(name, box.getCenterX(), box.getMaxY() + 31, box.getWidth() + 2 * Pen.LINE);
    }
}
