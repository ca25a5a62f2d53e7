package org.flatcorr.plugin.view.draw;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.flatcorr.base.Text;
import org.flatcorr.model.Lag;
import org.flatcorr.report.figure.KernelView;
import org.flatcorr.report.figure.Palette;
import org.flatcorr.result.Column;
import org.flatcorr.result.Wording;
import org.flatcorr.result.display.Span;
import org.flatcorr.stats.Estimate;

/** A 5×5 kernel as coloured cells, with each value and its errors written in them. */
public record KernelDrawing(String title, String caption, String symbol, String unit, Function<Lag, Estimate> values)
        implements Drawing {
    private static final int SIDE = 2 * KernelView.RADIUS + 1;
    private static final int LEFT = 36;
    private static final int TOP = 20;
    private static final int BELOW = 31;

    /** The kernel of the whole detector. */
    public static KernelDrawing of(KernelView kernel) {
        String averages = kernel.averages().entrySet().stream()
                .map(average -> average.getKey() + " " + Wording.printed(average.getValue()))
                .collect(Collectors.joining("; "));
        return new KernelDrawing(
                kernel.title(),
                "For the whole detector." + (averages.isEmpty() ? "" : " Symmetry averages: " + averages + "."),
                Wording.symbol(kernel.quantities()),
                kernel.unit(),
                lag -> kernel.at(lag.dx(), lag.dy()));
    }

    /** The kernel of one super-pixel. A value that has no map is left blank. */
    public static KernelDrawing of(KernelView kernel, int superPixel, String where) {
        return new KernelDrawing(
                kernel.title() + " of " + where, "", Wording.symbol(kernel.quantities()), kernel.unit(), lag -> {
                    Column column = kernel.result().column(kernel.quantities().at(lag.dx(), lag.dy()));
                    return new Estimate(
                            column.hasMap() ? column.values()[superPixel] : Double.NaN,
                            column.hasErrors() ? column.errors()[superPixel] : Double.NaN);
                });
    }

    @Override
    public void draw(Graphics2D graphics, Dimension size) {
        Pen pen = new Pen(graphics, size);
        int height = Math.max(4, (size.height - TOP - BELOW) / SIDE);
        int room = size.width - LEFT - ColourBar.WIDTH;
        int width = Math.max(4, Math.min(room / SIDE, 2 * height));
        int left = LEFT + Math.max(0, room - SIDE * width) / 2;
        ColourBar bar = colourBar();
        for (Lag lag : Lag.MEASURED) {
            int x = left + (lag.dx() + KernelView.RADIUS) * width;
            int y = TOP + (lag.dy() + KernelView.RADIUS) * height;
            cell(pen, new Rectangle2D.Double(x, y, width - 1, height - 1), values.apply(lag), bar);
        }
        for (int i = 0; i < SIDE; i++) {
            String lag = Wording.minus(Integer.toString(i - KernelView.RADIUS));
            pen.text(lag, left + (i + 0.5) * width, TOP + SIDE * height + 13, Pen.MIDDLE);
            pen.text(lag, left - 5, TOP + (i + 0.5) * height + 4, Pen.END);
        }
        pen.text("Kernel " + symbol, left + SIDE * width / 2.0, TOP - 7, Pen.MIDDLE);
        pen.text("dx", left + SIDE * width / 2.0, TOP + SIDE * height + 27, Pen.MIDDLE);
        pen.upright("dy", left - 24, TOP + SIDE * height / 2.0, height * SIDE);
        if (Lag.MEASURED.stream()
                .anyMatch(lag -> Double.isFinite(values.apply(lag).value()))) {
            bar.draw(pen, left + SIDE * width, TOP, SIDE * height - 1);
        }
    }

    /** The colour goes with the square root, which keeps the neighbours visible beside the much larger centre. */
    private ColourBar colourBar() {
        double reach = Lag.MEASURED.stream()
                .mapToDouble(lag -> Math.abs(values.apply(lag).value()))
                .filter(size -> size > 0 && Double.isFinite(size))
                .max()
                .orElse(1);
        return new ColourBar(
                new Span(-reach, reach),
                value -> Palette.DIVERGING.rgb(0.5 + Math.signum(value) * Math.sqrt(Math.abs(value) / reach) / 2),
                unit);
    }

    private static void cell(Pen pen, Rectangle2D place, Estimate estimate, ColourBar bar) {
        if (!Double.isFinite(estimate.value())) {
            pen.fill(place, new Color(Palette.NO_VALUE));
            return;
        }
        pen.fill(place, bar.colour(estimate.value()));
        List<String> lines = lines(estimate);
        int lead = Pen.LINE - 3;
        int shown = Math.max(1, Math.min(lines.size(), (int) (place.getHeight() / lead)));
        Color ink = Math.abs(estimate.value()) > 0.7 * bar.span().high() ? Color.WHITE : Pen.INK;
        for (int i = 0; i < shown; i++) {
            double baseline = place.getCenterY() + 4 + (i - (shown - 1) / 2.0) * lead;
            pen.fitted(lines.get(i), place.getCenterX(), baseline, place.getWidth() - 3, ink);
        }
    }

    /** The value, then each error. */
    private static List<String> lines(Estimate estimate) {
        if (!(estimate.error() > 0)) {
            return List.of(Wording.minus(Text.format("%.3f", estimate.value())));
        }
        List<String> parts = Wording.valueAndError(Wording.printed(estimate));
        List<String> lines = new ArrayList<>(List.of(parts.get(0)));
        if (!parts.get(1).isEmpty()) {
            lines.addAll(List.of(parts.get(1).strip().split(" (?=±)", -1)));
        }
        return lines;
    }
}
