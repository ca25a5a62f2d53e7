package org.flatcorr.report.figure;

import java.util.List;
import org.flatcorr.report.figure.AxisScale.Tick;

/** A framed rectangle of an SVG drawing, and the values that its sides stand for. */
record Axes(double left, double top, double width, double height, AxisScale xScale, AxisScale yScale, boolean yDown) {
    /** The room that the labels and the name of the x axis take below the frame. */
    static final int BELOW = 42;

    /** The room for the name of the y axis, and for the ticks. */
    private static final int BESIDE = 30;

    double x(double value) {
        return left + width * xScale.fraction(value);
    }

    double y(double value) {
        return top + height * (yDown ? yScale.fraction(value) : 1 - yScale.fraction(value));
    }

    double right() {
        return left + width;
    }

    double bottom() {
        return top + height;
    }

    /** The room that a y axis of some height takes to the left of its frame. */
    static double margin(AxisScale scale, double height) {
        return BESIDE + scale.labelWidth(yLabels(height));
    }

    /** The attributes that place an element on the rectangle. */
    String box() {
        return "x=\"" + Svg.round(left) + "\" y=\"" + Svg.round(top) + "\" width=\"" + Svg.round(width) + "\" height=\""
                + Svg.round(height) + "\"";
    }

    void drawRules(Svg svg) {
        for (Tick tick : yTicks()) {
            if (!tick.label().isEmpty()) {
                svg.line(Svg.RULE, left, y(tick.value()), width, 0);
            }
        }
    }

    /** Draws the frame and the y axis, whose name stands at the drawing's left edge. */
    void drawFrame(Svg svg, String yName) {
        svg.raw("<rect " + Svg.FRAME + " " + box() + "/>");
        for (Tick tick : yTicks()) {
            svg.line(Svg.FRAME, left, y(tick.value()), -length(tick), 0);
            if (!tick.label().isEmpty()) {
                svg.label(left - 7, y(tick.value()) + 4, "end", tick.label());
            }
        }
        svg.name(13, top + height / 2, true, height + 2 * Math.min(top, BELOW), yName);
    }

    /** Draws the ticks of the x axis alone, for a panel that stands on another. */
    void drawXTicks(Svg svg) {
        xTicks().forEach(tick -> svg.line(Svg.FRAME, x(tick.value()), bottom(), 0, length(tick)));
    }

    void drawXAxis(Svg svg, String name) {
        drawXTicks(svg);
        for (Tick tick : xTicks()) {
            if (!tick.label().isEmpty()) {
                svg.label(x(tick.value()), bottom() + 17, "middle", tick.label());
            }
        }
        svg.name(left + width / 2, bottom() + 35, false, width + BESIDE, name);
    }

    List<Tick> yTicks() {
        return yScale.ticks(yLabels(height));
    }

    private List<Tick> xTicks() {
        double each = Math.max(40, xScale.labelWidth((int) (width / 40) + 1) + 12);
        return xScale.ticks(Math.max(2, (int) (width / each)));
    }

    private static int yLabels(double height) {
        return Math.max(height < 60 ? 2 : 4, (int) (height / 30));
    }

    private static int length(Tick tick) {
        return tick.label().isEmpty() ? 2 : 4;
    }
}
