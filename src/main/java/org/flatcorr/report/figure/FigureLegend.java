package org.flatcorr.report.figure;

import java.util.List;

/** The names of what a figure shows, in as many rows as they need. */
record FigureLegend(List<LegendEntry> entries, double left, double right) {
    /** What stands before a name. */
    enum LegendMark {
        DOT,
        STROKE,
        PATCH
    }

    record LegendEntry(String label, LegendMark mark, int rgb) {}

    private static final int ROW = 16;
    private static final int MARK = 18;
    private static final int GAP = 10;

    /** Draws the legend downwards from {@code top}, and gives its height. */
    int draw(Svg svg, double top) {
        double x = left;
        int rows = entries.isEmpty() ? 0 : 1;
        for (LegendEntry entry : entries) {
            double width = MARK + Svg.width(entry.label());
            if (x > left && x + width > right) {
                x = left;
                rows++;
            }
            double y = top + ROW * (rows - 0.5);
            mark(svg, entry, x, y);
            svg.label(x + MARK, y + 4, "start", entry.label());
            x += width + GAP;
        }
        return ROW * rows;
    }

    private static void mark(Svg svg, LegendEntry entry, double x, double y) {
        String colour = Palette.css(entry.rgb());
        if (entry.mark() == LegendMark.DOT) {
            svg.raw("<circle r=\"3\" fill=\"" + colour + "\" cx=\"" + Svg.round(x + 9) + "\" cy=\"" + y + "\"/>");
        } else {
            int thickness = entry.mark() == LegendMark.PATCH ? 10 : 2;
            svg.line("stroke=\"" + colour + "\" stroke-width=\"" + thickness + "\"", x, y, 14, 0);
        }
    }
}
