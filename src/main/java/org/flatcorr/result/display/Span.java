package org.flatcorr.result.display;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.flatcorr.stats.Spread;

/** The values that an axis or a colour scale covers. It always has a length. */
public record Span(double low, double high) {

    private static final double GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;
    private static final int SAMPLE = 1024;

    /** From {@code low} to {@code high}, widened where they are equal or not known. */
    public static Span between(double low, double high) {
        if (!Double.isFinite(low) || !Double.isFinite(high)) {
            return new Span(0, 1);
        }
        if (high - low > 1e-9 * Math.abs(high)) {
            return new Span(low, high);
        }
        double margin = low == 0 ? 1 : 0.01 * Math.abs(low);
        return new Span(low - margin, high + margin);
    }

    /**
     * A display range that a few wild values cannot stretch: the 1st to the 99th percentile of the finite values, and
     * at most 6 robust standard deviations from their median.
     */
    public static Span robust(double[] values) {
        double[] sorted = finiteSample(values);
        int n = sorted.length;
        if (n == 0) {
            return new Span(0, 1);
        }
        Spread spread = Spread.of(sorted);
        Arrays.sort(sorted);
        double median = spread.median();
        double reach = spread.sigma() > 0 ? 6 * spread.sigma() : Double.POSITIVE_INFINITY;
        return between(Math.max(sorted[n / 100], median - reach), Math.min(sorted[n - 1 - n / 100], median + reach));
    }

    /** The median of the finite values, or of a sample of them; NaN if there is none. */
    public static double typical(double[] values) {
        return Spread.of(finiteSample(values)).median();
    }

    /** The finite values; of a large map, a sample whose irrational step cannot fall in with its rows. */
    private static double[] finiteSample(double[] values) {
        double[] finite = new double[values.length];
        int n = 0;
        for (double value : values) {
            if (Double.isFinite(value)) {
                finite[n++] = value;
            }
        }
        double[] sample = Arrays.copyOf(finite, Math.min(n, SAMPLE));
        for (int i = 0; n > SAMPLE && i < SAMPLE; i++) {
            sample[i] = finite[(int) (i * GOLDEN_RATIO % 1 * n)];
        }
        return sample;
    }

    /** Where a value lies: 0 at the low end and 1 at the high end. */
    public double fraction(double value) {
        return (value - low) / (high - low);
    }

    Span padded(double below, double above) {
        return new Span(low - below * (high - low), high + above * (high - low));
    }

    /** At most {@code most} + 1 round numbers inside the span, all with the same number of places. */
    public List<BigDecimal> ticks(int most) {
        double rough = (high - low) / most;
        int exponent = (int) Math.floor(Math.log10(rough));
        double mantissa = rough / Math.pow(10, exponent);
        BigDecimal step = mantissa > 5
                ? BigDecimal.valueOf(1, -exponent - 1)
                : BigDecimal.valueOf(mantissa > 2 ? 5 : mantissa > 1 ? 2 : 1, -exponent);
        List<BigDecimal> ticks = new ArrayList<>();
        double size = step.doubleValue();
        for (long i = (long) Math.ceil(low / size - 1e-9); i <= high / size + 1e-9; i++) {
            ticks.add(step.multiply(BigDecimal.valueOf(i)));
        }
        return ticks;
    }

    public static String label(BigDecimal tick) {
        String text = tick.signum() == 0
                ? "0"
                : Math.abs(tick.scale()) > 6 ? tick.toString().replace('E', 'e') : tick.toPlainString();
        return text.replace('-', '−');
    }
}
