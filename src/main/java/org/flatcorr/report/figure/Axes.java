package org.flatcorr.report.figure;

import java.math.BigDecimal;
import org.flatcorr.result.display.Span;

/** A framed rectangle of an SVG drawing, and the values that its sides stand for. */
record Axes(double left, double top, double width, double height, Span xSpan, Span ySpan, boolean yDown) {

    double x(double value) {
        return left + width * xSpan.fraction(value);
    }

    double y(double value) {
        return top + height * (yDown ? ySpan.fraction(value) : 1 - ySpan.fraction(value));
    }

    double right() {
        return left + width;
    }

    double bottom() {
        return top + height;
    }

    /** The attributes that place an element on the rectangle. */
    String box() {
        return "x=\"" + round(left) + "\" y=\"" + round(top) + "\" width=\"" + round(width) + "\" height=\""
                + round(height) + "\"";
    }

    void drawRules(Html html) {
        for (BigDecimal tick : ySpan.ticks(yTicks())) {
            line(html, "rule", left, y(tick.doubleValue()), width, 0);
        }
    }

    /** Draws the frame, the ticks and the axes' names; that of y stands at the drawing's left edge. */
    void draw(Html html, String xLabel, String yLabel) {
        html.raw("<rect class=\"frame\" " + box() + "/>");
        for (BigDecimal tick : xSpan.ticks(Math.max(1, (int) (width / 48)))) {
            double x = x(tick.doubleValue());
            line(html, "frame", x, bottom(), 0, 4);
            label(html, x, bottom() + 16, "middle", Span.label(tick));
        }
        for (BigDecimal tick : ySpan.ticks(yTicks())) {
            double y = y(tick.doubleValue());
            line(html, "frame", left, y, -4, 0);
            label(html, left - 7, y + 4, "end", Span.label(tick));
        }
        label(html, left + width / 2, bottom() + 32, "middle", xLabel);
        html.element(
                "text text-anchor=\"middle\" transform=\"translate(11 " + round(top + height / 2) + ") rotate(-90)\"",
                yLabel);
    }

    private int yTicks() {
        return Math.max(1, (int) (height / 32));
    }

    static void begin(Html html, int width, int height, String title) {
        html.raw("<svg role=\"img\" viewBox=\"0 0 " + width + " " + height + "\" aria-label=\"")
                .text(title)
                .raw("\">");
    }

    static void line(Html html, String style, double x, double y, double dx, double dy) {
        html.raw("<path class=\"" + style + "\" d=\"M" + point(x, y) + "l" + point(dx, dy) + "\"/>");
    }

    static void label(Html html, double x, double y, String anchor, String text) {
        html.element("text x=\"" + round(x) + "\" y=\"" + round(y) + "\" text-anchor=\"" + anchor + "\"", text);
    }

    static String point(double x, double y) {
        return round(x) + "," + round(y);
    }

    static double round(double coordinate) {
        return Math.round(10 * coordinate) / 10.0;
    }
}
