package org.flatcorr.report.figure;

import org.flatcorr.result.display.Symbols;

/** The body of a {@link Figure}, as it is drawn. */
final class Svg {
    static final int FONT_SIZE = 12;
    static final String FRAME = "fill=\"none\" stroke=\"#566173\"";
    static final String RULE = "stroke=\"#e9ecf1\"";

    /** The width of an average character, on the generous side, since the viewer chooses the font. */
    private static final double CHARACTER = 0.54 * FONT_SIZE;

    private static final int DROP = 3;

    private final Html out = new Html();

    Svg raw(String markup) {
        out.raw(markup);
        return this;
    }

    void line(String style, double x, double y, double dx, double dy) {
        raw("<path " + style + " d=\"M" + point(x, y) + "l" + point(dx, dy) + "\"/>");
    }

    /** Text whose {@code anchor}, which is start, middle or end, lies at a point of its baseline. */
    void label(double x, double y, String anchor, String text) {
        text("x=\"" + round(x) + "\" y=\"" + round(y) + "\" text-anchor=\"" + anchor + "\"", text);
    }

    /** The name of an axis, centred on a point, in smaller letters if it would not fit in {@code room}. */
    void name(double x, double y, boolean upright, double room, String text) {
        double shrink = room / width(text);
        text(
                "text-anchor=\"middle\" transform=\"translate(" + point(x, y) + ")" + (upright ? " rotate(-90)" : "")
                        + "\"" + (shrink < 1 ? " font-size=\"" + round(shrink * FONT_SIZE) + "\"" : ""),
                text);
    }

    /** Subscripts are lowered with dy, since Firefox knows no baseline-shift. */
    private void text(String attributes, String text) {
        raw("<text " + attributes + ">");
        boolean lowered = false;
        for (Symbols.TextRun run : Symbols.runs(text)) {
            if (run.subscript()) {
                out.verbatim("tspan dy=\"" + DROP + "\" font-size=\"75%\"", run.text());
            } else if (lowered) {
                out.verbatim("tspan dy=\"-" + DROP + "\"", run.text().replaceFirst("^ ", "\u00a0"));
            } else {
                out.text(run.text());
            }
            lowered = run.subscript();
        }
        raw("</text>");
    }

    /** A PNG image that fills a rectangle, with sharp pixels. Older programs know only the attribute. */
    void image(Axes place, String uri) {
        raw("<image preserveAspectRatio=\"none\" image-rendering=\"optimizeSpeed\" style=\"image-rendering:pixelated\" "
                + place.box() + " href=\"" + uri + "\"/>");
    }

    /** About how wide a text is. */
    static double width(String text) {
        return CHARACTER * text.length();
    }

    static String point(double x, double y) {
        return round(x) + "," + round(y);
    }

    static double round(double coordinate) {
        return Math.round(10 * coordinate) / 10.0;
    }

    @Override
    public String toString() {
        return out.toString();
    }
}
