package org.flatcorr.report.figure;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.flatcorr.result.display.Span;
import org.flatcorr.result.display.Symbols;

/** How the values of a span are laid along an axis, and which of them are marked. */
record AxisScale(Span span, Spacing spacing) {
    enum Spacing {
        LINEAR,
        /** Linear, with marks at whole numbers alone. */
        WHOLE,
        LOGARITHMIC
    }

    /** A mark on an axis. A minor one has no label. */
    record Tick(double value, String label) {}

    /** Over fewer decades than this, a logarithmic axis has the marks of a linear one. */
    private static final double FEW_DECADES = 0.8;

    static AxisScale of(Span span, boolean logarithmic) {
        return new AxisScale(span, logarithmic ? Spacing.LOGARITHMIC : Spacing.LINEAR);
    }

    /** Where a value lies, from 0 to 1. Values beyond the span lie at its ends. */
    double fraction(double value) {
        double inside = Math.max(span.low(), Math.min(span.high(), value));
        return spacing == Spacing.LOGARITHMIC
                ? Math.log(inside / span.low()) / Math.log(span.high() / span.low())
                : span.fraction(inside);
    }

    /** The marks, of which about {@code most} at most have labels. */
    List<Tick> ticks(int most) {
        if (spacing == Spacing.LOGARITHMIC && Math.log10(span.high() / span.low()) >= FEW_DECADES) {
            return decades(most);
        }
        int count = spacing == Spacing.WHOLE ? Math.min(most, (int) (span.high() - span.low())) : most;
        return span.ticks(Math.max(1, count)).stream()
                .map(tick -> new Tick(tick.doubleValue(), Span.label(tick)))
                .toList();
    }

    /** The width of the widest label. */
    double labelWidth(int most) {
        return ticks(most).stream()
                .mapToDouble(tick -> Svg.width(tick.label()))
                .max()
                .orElse(0);
    }

    private List<Tick> decades(int most) {
        double decades = Math.log10(span.high() / span.low());
        int stride = (int) Math.ceil(decades / most);
        boolean twosAndFives = 3 * decades <= most || decades < 2;
        boolean plain = span.low() > 5e-4 && span.high() < 1e5;
        List<Tick> ticks = new ArrayList<>();
        for (int power = (int) Math.floor(Math.log10(span.low())); power <= Math.log10(span.high()); power++) {
            for (int digit = 1; digit <= (stride > 1 ? 1 : 9); digit++) {
                BigDecimal value = BigDecimal.valueOf(digit, -power);
                if (value.doubleValue() < span.low() || value.doubleValue() > span.high()) {
                    continue;
                }
                boolean named = digit == 1 ? power % stride == 0 : twosAndFives && (digit == 2 || digit == 5);
                String label = plain
                        ? value.toPlainString()
                        : (digit == 1 ? "" : digit + "×") + "10" + Symbols.raised(Integer.toString(power));
                ticks.add(new Tick(value.doubleValue(), named ? label : ""));
            }
        }
        return ticks;
    }
}
