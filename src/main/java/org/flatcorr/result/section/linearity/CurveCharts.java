package org.flatcorr.result.section.linearity;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.flatcorr.result.display.Chart;

/** The plots of a {@link SharedCurve}. */
final class CurveCharts {
    private static final int POINTS = 128;
    private static final int[] COLOURS = {Chart.INK, Chart.BLUE, Chart.ORANGE};
    private static final String SIGNAL = "Measured signal u (DN)";

    private CurveCharts() {}

    static List<Chart> of(SharedCurve curve) {
        double[] u = IntStream.rangeClosed(1, POINTS)
                .mapToDouble(i -> curve.end() * i / POINTS)
                .toArray();
        List<Chart.Series> shapes = IntStream.range(0, SharedCurve.TERMS)
                .mapToObj(k -> line("term " + (k + 1), COLOURS[k], u, at -> {
                    double own = curve.slope(at, k == 0 ? 1 : 0, k == 1 ? 1 : 0, k == 2 ? 1 : 0);
                    return 100 * (own / curve.slope(at, 0, 0, 0) - 1);
                }))
                .toList();
        return List.of(
                new Chart(
                        "The shared curve",
                        "How far the measured signal, and its slope, fall short of those of a linear detector.",
                        SIGNAL,
                        "Measured / linear",
                        List.of(
                                line("signal", Chart.INK, u, at -> at / curve.linear(at, 0, 0, 0)),
                                line("slope", Chart.BLUE, u, at -> 1 / curve.slope(at, 0, 0, 0)))),
                new Chart(
                        "How pixels differ",
                        "What a term of 1% adds to the slope of a pixel's correction. The first varies most.",
                        SIGNAL,
                        "Change of the slope (%)",
                        shapes));
    }

    private static Chart.Series line(String label, int colour, double[] u, DoubleUnaryOperator value) {
        return Chart.Series.of(
                label,
                Chart.Style.LINE,
                colour,
                u,
                DoubleStream.of(u).map(value).toArray());
    }
}
