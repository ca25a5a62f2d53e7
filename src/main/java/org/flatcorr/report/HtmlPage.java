package org.flatcorr.report;

import java.util.List;
import java.util.Map;
import org.flatcorr.report.figure.ChartFigure;
import org.flatcorr.report.figure.CodeFigure;
import org.flatcorr.report.figure.Figure;
import org.flatcorr.report.figure.Html;
import org.flatcorr.report.figure.MapFigure;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.display.CodeImage;
import org.flatcorr.result.display.Page;
import org.flatcorr.result.store.PixelImage;

/** Turns what a section of a result shows into HTML. */
record HtmlPage(Html html) implements Page {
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
        int width = threes ? ChartFigure.NARROW : ChartFigure.WIDE;
        return figures(
                threes ? "panels" : "pair",
                charts.stream().map(chart -> ChartFigure.of(chart, width)).toList());
    }

    @Override
    public Page images(List<PixelImage> images) {
        return figures(
                "panels",
                images.stream()
                        .map(image ->
                                image.codes() ? CodeFigure.of(CodeImage.of(image, Map.of())) : MapFigure.of(image))
                        .toList());
    }

    @Override
    public Page codes(CodeImage image) {
        return figures("single", List.of(CodeFigure.of(image)));
    }

    private Page figures(String layout, List<Figure> figures) {
        html.raw("<div class=\"" + layout + "\">");
        figures.forEach(html::figure);
        html.raw("</div>");
        return this;
    }
}
