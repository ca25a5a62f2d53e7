package org.flatcorr.plugin.view.draw;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Graphics2D;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.util.ArrayList;
import java.util.List;
import org.flatcorr.plugin.view.draw.Ruler.RulerMark;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.display.Chart.Series;
import org.flatcorr.result.display.Chart.Style;

/** A {@link Chart} below its legend, and above its residuals. */
public record ChartDrawing(Chart chart) implements Drawing {
    private static final Color RULE = new Color(0xe9ecf1);
    private static final double RESIDUALS_SHARE = 0.32;
    private static final int GAP = 12;

    @Override
    public String title() {
        return chart.title();
    }

    @Override
    public String caption() {
        return chart.caption();
    }

    @Override
    public void draw(Graphics2D graphics, Dimension size) {
        Pen pen = new Pen(graphics, size);
        double top = legend(pen, size.width) + 6;
        double bottom = size.height - AxisBox.BELOW;
        List<Chart> panels = chart.panels();
        double split = panels.size() == 1 ? bottom : Math.rint(bottom - RESIDUALS_SHARE * (bottom - top));
        List<Ruler> heights = new ArrayList<>(List.of(new Ruler(chart.ySpan(), chart.logY(), split, top)));
        chart.residuals().ifPresent(below -> heights.add(new Ruler(below.ySpan(), below.logY(), bottom, split + GAP)));
        double numbers = heights.stream()
                .mapToDouble(ruler -> AxisBox.widest(pen, ruler))
                .max()
                .orElse(0);
        Ruler across = new Ruler(chart.xSpan(), chart.logX(), Math.rint(numbers + 28), size.width - 18);
        for (int i = 0; i < panels.size(); i++) {
            panel(pen, new AxisBox(across, heights.get(i)), panels.get(i));
        }
        new AxisBox(across, heights.get(panels.size() - 1)).drawX(pen, chart.xLabel());
    }

    /** Draws the names of the series in as many rows as they need, and gives their height. */
    private double legend(Pen pen, int width) {
        double x = 24;
        int rows = 0;
        for (Series series : chart.series()) {
            if (series.label().isEmpty()) {
                continue;
            }
            double room = 20 + pen.width(series.label());
            if (rows == 0 || x + room > width) {
                x = 24;
                rows++;
            }
            double y = Pen.LINE * (rows - 0.4);
            if (series.style() == Style.POINTS) {
                pen.fill(dot(x + 10, y), new Color(series.rgb()));
            } else {
                pen.outline(new Line2D.Double(x, y, x + 15, y), new Color(series.rgb()), 2);
            }
            pen.text(series.label(), x + 20, y + 4, Pen.START);
            x += room + GAP;
        }
        return Pen.LINE * rows;
    }

    private static void panel(Pen pen, AxisBox box, Chart panel) {
        for (RulerMark mark : AxisBox.upright(box.y())) {
            pen.line(box.x().from(), mark.place(), box.bounds().getWidth(), 0, RULE);
        }
        Shape whole = pen.graphics().getClip();
        pen.graphics().clip(box.bounds());
        for (Series series : panel.series()) {
            switch (series.style()) {
                case POINTS -> points(pen, box, series);
                case LINE -> line(pen, box, series);
                case STEPS -> steps(pen, box, series, panel.binEdges(series));
            }
        }
        pen.graphics().setClip(whole);
        box.drawY(pen, panel.yLabel(), 13);
    }

    private static void points(Pen pen, AxisBox box, Series series) {
        Color colour = new Color(series.rgb());
        for (int i = 0; i < series.x().length; i++) {
            double x = box.x().place(series.x()[i]);
            double low = box.y().place(series.y()[i] - series.error(i));
            pen.line(x, low, 0, box.y().place(series.y()[i] + series.error(i)) - low, colour);
            pen.fill(dot(x, box.y().place(series.y()[i])), colour);
        }
    }

    private static void line(Pen pen, AxisBox box, Series series) {
        Path2D middle = new Path2D.Double();
        Path2D band = new Path2D.Double();
        int count = series.x().length;
        for (int i = 0; i < count; i++) {
            extend(middle, box, series.x()[i], series.y()[i]);
            extend(band, box, series.x()[i], series.y()[i] + series.error(i));
        }
        for (int i = count - 1; i >= 0; i--) {
            extend(band, box, series.x()[i], series.y()[i] - series.error(i));
        }
        pen.fill(band, pale(series));
        pen.outline(middle, new Color(series.rgb()), 1.6);
    }

    private static void steps(Pen pen, AxisBox box, Series series, double[] edges) {
        Path2D outline = new Path2D.Double();
        extend(outline, box, edges[0], 0);
        for (int i = 0; i < series.y().length; i++) {
            extend(outline, box, edges[i], series.y()[i]);
            extend(outline, box, edges[i + 1], series.y()[i]);
        }
        extend(outline, box, edges[edges.length - 1], 0);
        pen.fill(outline, pale(series));
        pen.outline(outline, new Color(series.rgb()), 1.2);
    }

    private static void extend(Path2D path, AxisBox box, double x, double y) {
        if (path.getCurrentPoint() == null) {
            path.moveTo(box.x().place(x), box.y().place(y));
        } else {
            path.lineTo(box.x().place(x), box.y().place(y));
        }
    }

    private static Color pale(Series series) {
        return new Color(0x30000000 | series.rgb(), true);
    }

    private static Shape dot(double x, double y) {
        return new Ellipse2D.Double(x - 2.4, y - 2.4, 4.8, 4.8);
    }
}
