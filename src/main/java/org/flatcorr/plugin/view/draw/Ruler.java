package org.flatcorr.plugin.view.draw;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.flatcorr.result.display.Span;
import org.flatcorr.result.display.Symbols;

/**
 * One axis of a drawing.
 *
 * @param from where the span's low end is drawn
 * @param to where its high end is drawn
 */
record Ruler(Span span, boolean log, double from, double to) {
    record RulerMark(double place, String label) {}

    double place(double value) {
        double fraction = log
                ? Math.log(Math.max(value, Double.MIN_NORMAL) / span.low()) / Math.log(span.high() / span.low())
                : span.fraction(value);
        // Java 2D fails on coordinates that are very far outside.
        return from + (to - from) * Math.max(-10, Math.min(10, fraction));
    }

    /** Round numbers that lie about {@code spacing} apart or more. */
    List<RulerMark> marks(double spacing) {
        int most = Math.max(2, (int) (Math.abs(to - from) / spacing));
        double decades = Math.log10(span.high() / span.low());
        if (!log || decades < 1) {
            // One number alone gives no scale.
            while (most < 6 && span.ticks(most).size() < 2) {
                most++;
            }
            return span.ticks(most).stream()
                    .map(tick -> new RulerMark(place(tick.doubleValue()), Span.label(tick)))
                    .toList();
        }
        int stride = (int) Math.ceil(decades / most);
        List<Integer> digits = decades < 2 || 3 * decades <= most ? List.of(1, 2, 5) : List.of(1);
        boolean plain = span.low() > 1e-4 && span.high() < 1e6;
        List<RulerMark> marks = new ArrayList<>();
        for (int power = (int) Math.floor(Math.log10(span.low())); power <= Math.log10(span.high()); power++) {
            for (int digit : digits) {
                BigDecimal value = BigDecimal.valueOf(digit, -power);
                if (power % stride == 0 && value.doubleValue() >= span.low() && value.doubleValue() <= span.high()) {
                    String raised = (digit == 1 ? "" : digit + "×") + "10" + Symbols.raised(Integer.toString(power));
                    marks.add(new RulerMark(place(value.doubleValue()), plain ? value.toPlainString() : raised));
                }
            }
        }
        return marks;
    }
}
