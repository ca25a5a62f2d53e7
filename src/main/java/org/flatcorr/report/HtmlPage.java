package org.flatcorr.report;

import java.util.List;
import org.flatcorr.report.figure.ChartFigure;
import org.flatcorr.report.figure.Html;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.display.Page;
import org.flatcorr.result.store.PixelImage;

/** Turns what a section of a result shows into HTML. */
record HtmlPage(Html html) implements Page {
    /** The widths of a plot, in CSS pixels, when two or three stand side by side. */
    private static final int HALF_PAGE = 520;

    private static final int THIRD_OF_PAGE = 356;

    @Override
    public Page heading(String text) {
        html.heading(text);
        return this;
    }

    @Override
    public Page paragraph(String text) {
        html.element("p", text);
        return this;
    }

    @Override
    public Page note(String text) {
        html.note(text);
        return this;
    }

    @Override
    public Page table(List<String> header, List<List<String>> rows) {
        html.table(header, rows);
        return this;
    }

    @Override
    public Page charts(List<Chart> charts) {
        boolean threes = charts.size() > 2 && charts.size() % 3 == 0;
        html.raw("<div class=\"" + (threes ? "panels" : "pair") + "\">");
        charts.forEach(chart -> ChartFigure.write(html, chart, threes ? THIRD_OF_PAGE : HALF_PAGE));
        html.raw("</div>");
        return this;
    }

    @Override
    public Page images(List<PixelImage> images) {
        return this;
    }
}
