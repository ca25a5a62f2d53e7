package org.flatcorr.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;
import org.flatcorr.model.Detector;
import org.flatcorr.result.Quantities;
import org.flatcorr.result.Result;
import org.flatcorr.result.Wording;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.display.Chart.Series;
import org.flatcorr.result.display.Chart.Style;
import org.flatcorr.result.section.HotPixels;
import org.flatcorr.result.section.MeanRamp;
import org.flatcorr.result.section.SlopeSeries;
import org.flatcorr.stats.Estimate;

/** The plots of a result. */
public final class Charts {
    private static final int INK = 0x1c2430;
    private static final int BLUE = 0x0072b2;
    private static final int ORANGE = 0xd55e00;
    private static final int GREY = 0x8a94a3;
    private static final double[] UNKNOWN = {};

    private Charts() {}

    /** Every plot that the result has the data for. */
    public static List<Chart> of(Result result) {
        return Stream.of(tests(result), ramp(result), hotPixels(result))
                .flatMap(List::stream)
                .toList();
    }

    /** The mean ramp, and what the polynomial leaves of it. */
    static List<Chart> ramp(Result result) {
        return result.meanRamp().map(Charts::ramp).orElse(List.of());
    }

    static List<Chart> tests(Result result) {
        return result.tests().stream()
                .flatMap(tests -> tests.series().stream())
                .map(Charts::test)
                .toList();
    }

    /** The hot pixels' IPC against their signal, beside the IPC of the flats. */
    static List<Chart> hotPixels(Result result) {
        List<HotPixels.Point> trend = result.hotPixels().map(HotPixels::trend).orElse(List.of());
        Series measured = Series.of(
                "Hot pixels",
                Style.POINTS,
                INK,
                trend.stream().mapToDouble(HotPixels.Point::signal).toArray(),
                trend.stream().mapToDouble(point -> point.alpha().value()).toArray(),
                trend.stream().mapToDouble(point -> point.alpha().error()).toArray());
        if (measured.x().length == 0) {
            return List.of();
        }
        Estimate flats = Wording.estimate(result, Quantities.ALPHA);
        Series level = Series.of(
                "Flats",
                Style.LINE,
                BLUE,
                new double[] {0, Arrays.stream(measured.x()).max().orElseThrow()},
                new double[] {flats.value(), flats.value()},
                new double[] {flats.error(), flats.error()});
        return List.of(new Chart(
                "IPC from hot pixels",
                "A point for each sampled frame of the darks. The points share their pixels.",
                "Median signal of the hot pixels (DN)",
                "IPC (%)",
                List.of(level, measured)));
    }

    private static List<Chart> ramp(MeanRamp ramp) {
        String time = "Time from the reset (frame times)";
        double[] times = ramp.times();
        double[] residuals = new double[times.length];
        Arrays.setAll(residuals, i -> ramp.signal()[i] - ramp.fitted()[i]);
        return List.of(
                new Chart(
                        "Mean ramp",
                        "The flats' signal above frame " + ramp.firstFrame() + ", averaged over the detector.",
                        time,
                        "Signal (DN)",
                        List.of(
                                Series.of("Polynomial", Style.LINE, BLUE, times, ramp.fitted(), UNKNOWN),
                                Series.of("Measured", Style.POINTS, INK, times, ramp.signal(), UNKNOWN))),
                new Chart(
                        "Ramp residuals",
                        "Structure here is non-linearity that the polynomial does not describe.",
                        time,
                        "Measured − polynomial (DN)",
                        List.of(
                                Series.of("Polynomial", Style.LINE, BLUE, times, new double[times.length], UNKNOWN),
                                Series.of("Measured", Style.POINTS, INK, times, residuals, UNKNOWN))));
    }

    private static Chart test(SlopeSeries test) {
        Series measured = Series.of(
                "Measured",
                Style.POINTS,
                INK,
                test.points().stream().mapToDouble(SlopeSeries.Point::x).toArray(),
                test.points().stream().mapToDouble(point -> point.y().value()).toArray(),
                test.points().stream().mapToDouble(point -> point.y().error()).toArray());
        List<Series> series = new ArrayList<>();
        test.predictions().forEach(prediction -> series.add(predicted(prediction, measured)));
        series.add(measured);
        return new Chart(
                test.quantity().description(),
                "Slope " + Wording.minus(Wording.value(test.slope(), test.quantity())) + ".",
                "Charge " + test.xLabel() + ", in e",
                test.yLabel().replace("^2", "²"),
                series);
    }

    /** The line of a hypothesis, through the mean of the points. */
    private static Series predicted(SlopeSeries.Prediction prediction, Series points) {
        DoubleSummaryStatistics xs = Arrays.stream(points.x()).summaryStatistics();
        double centre = xs.getAverage();
        double level = Arrays.stream(points.y()).average().orElse(Double.NaN);
        double[] x = {xs.getMin(), centre, xs.getMax()};
        Estimate slope = prediction.slope();
        int colour =
                switch (prediction.mechanism()) {
                    case BFE -> BLUE;
                    case NLIPC -> ORANGE;
                    case NONE -> GREY;
                };
        return Series.of(
                Wording.hypothesis(prediction.mechanism()),
                Style.LINE,
                colour,
                x,
                Arrays.stream(x)
                        .map(at -> level + slope.value() * Detector.PPM * (at - centre))
                        .toArray(),
                Arrays.stream(x)
                        .map(at -> slope.error() * Detector.PPM * Math.abs(at - centre))
                        .toArray());
    }
}
