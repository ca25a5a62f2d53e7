package org.flatcorr.plugin.view.draw;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Line2D;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.display.Symbols;

/** Lines and text in the figures' one style. Text has real subscripts. */
final class Pen {
    /** The height of a line of text. */
    static final int LINE = 15;

    /** Which point of a text is placed, as a fraction of its width. */
    static final double START = 0;

    static final double MIDDLE = 0.5;
    static final double END = 1;

    static final Color INK = new Color(Chart.INK);

    private static final Font FONT = new Font(Font.SANS_SERIF, Font.PLAIN, 11);
    private static final Font SUBSCRIPT = FONT.deriveFont(8.5f).deriveFont(AffineTransform.getTranslateInstance(0, 3));

    private final Graphics2D graphics;

    /** Starts with a white ground. */
    Pen(Graphics2D graphics, Dimension size) {
        this.graphics = graphics;
        graphics.setColor(Color.WHITE);
        graphics.fillRect(0, 0, size.width, size.height);
        graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        graphics.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
        graphics.setRenderingHint(RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
    }

    Graphics2D graphics() {
        return graphics;
    }

    void outline(Shape shape, Color colour, double thickness) {
        graphics.setColor(colour);
        // Thin lines are moved onto the pixels, where they are sharp. That would make a curve wobble.
        graphics.setRenderingHint(
                RenderingHints.KEY_STROKE_CONTROL,
                thickness > 1.5 ? RenderingHints.VALUE_STROKE_PURE : RenderingHints.VALUE_STROKE_NORMALIZE);
        graphics.setStroke(new BasicStroke((float) thickness, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND));
        graphics.draw(shape);
    }

    void fill(Shape shape, Color colour) {
        graphics.setColor(colour);
        graphics.fill(shape);
    }

    void line(double x, double y, double dx, double dy, Color colour) {
        outline(new Line2D.Double(x, y, x + dx, y + dy), colour, 1);
    }

    double width(String text) {
        return Symbols.runs(text).stream().mapToDouble(this::width).sum();
    }

    void text(String text, double x, double baseline, double anchor) {
        text(text, x, baseline, anchor, INK);
    }

    void text(String text, double x, double baseline, double anchor, Color colour) {
        graphics.setColor(colour);
        double at = x - anchor * width(text);
        for (Symbols.TextRun run : Symbols.runs(text)) {
            graphics.setFont(font(run));
            graphics.drawString(run.text(), (float) at, (float) baseline);
            at += width(run);
        }
    }

    /** Centred text, in smaller letters if it would be wider than {@code room}. */
    void fitted(String text, double x, double baseline, double room) {
        fitted(text, x, baseline, room, INK);
    }

    void fitted(String text, double x, double baseline, double room, Color colour) {
        AffineTransform before = graphics.getTransform();
        double scale = Math.min(1, Math.max(1, room) / width(text));
        graphics.translate(x, baseline);
        graphics.scale(scale, scale);
        text(text, 0, 0, MIDDLE, colour);
        graphics.setTransform(before);
    }

    /** {@link #fitted} text that reads upwards. */
    void upright(String text, double baseline, double y, double room) {
        AffineTransform before = graphics.getTransform();
        graphics.rotate(-Math.PI / 2, baseline, y);
        fitted(text, baseline, y, room);
        graphics.setTransform(before);
    }

    private double width(Symbols.TextRun run) {
        return font(run)
                .getStringBounds(run.text(), graphics.getFontRenderContext())
                .getWidth();
    }

    private static Font font(Symbols.TextRun run) {
        return run.subscript() ? SUBSCRIPT : FONT;
    }
}
