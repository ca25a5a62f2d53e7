package org.flatcorr.result.section.diffusion;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.base.Text;
import org.flatcorr.model.Lag;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;
import org.flatcorr.result.Section;
import org.flatcorr.result.SectionKind;
import org.flatcorr.result.Wording;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.display.Page;
import org.flatcorr.result.quantity.DiffusionQuantities;
import org.flatcorr.result.store.JsonNode;
import org.flatcorr.result.store.SectionInput;
import org.flatcorr.result.store.SectionOutput;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Vectors;

/**
 * The fit of the quantum yield and the diffusion's ellipse to the detector's pair kernel.
 *
 * @param fitted the model of each of {@link DiffusionQuantities#PAIRS}, in %
 * @param chiSquared for one degree of freedom
 * @param separations p₂ of the fitted ellipse, in the order of {@link Lag#MEASURED}; NaN if that is unknown
 * @param infraredErrors the part of each statistical error of {@link DiffusionQuantities#HEADLINE} that is the infrared
 *     result's
 */
public record PairFit(double[] fitted, double chiSquared, double[] separations, double[] infraredErrors)
        implements Section {
    public static final SectionKind<PairFit> KIND =
            new SectionKind<>(PairFit.class, "pair_fit", List.of(), PairFit::load, (combined, parts) -> combined);

    /** The points on a drawn ellipse. */
    private static final int POINTS = 72;

    @Override
    public SectionKind<PairFit> kind() {
        return KIND;
    }

    @Override
    public List<String> remarks() {
        return List.of(
                Double.isNaN(separations[0])
                        ? "No quantum yield was detected, so the diffusion ellipse is unknown"
                        : Text.format(
                                "A Gaussian diffusion fits the pair kernel with chi-squared %.1f for one degree of freedom",
                                chiSquared));
    }

    @Override
    public void show(Result result, Page page) {
        page.heading("Pair kernel and diffusion ellipse")
                .note("The pair kernel is the share of the electrons that have a twin at each lag, halved. "
                        + remarks().get(0) + ".")
                .charts(charts(result));
        Ellipse.of(result)
                .ifPresent(ellipse -> page.table(
                        List.of("Ellipse", "Value", "Unit"),
                        List.of(
                                List.of(
                                        "Standard deviation along the long axis",
                                        Wording.printed(ellipse.major()),
                                        "pixel"),
                                List.of(
                                        "Standard deviation along the short axis",
                                        Wording.printed(ellipse.minor()),
                                        "pixel"),
                                List.of(
                                        "Long axis, from +x towards +y",
                                        Double.isNaN(ellipse.angle().value())
                                                ? "none: it may be a circle"
                                                : Wording.printed(ellipse.angle()),
                                        "degree"))));
        page.table(
                List.of("Quantity", "Statistical error", "From the visible flats", "From the infrared result", "Unit"),
                IntStream.range(0, infraredErrors.length)
                        .filter(i -> Double.isFinite(infraredErrors[i]))
                        .mapToObj(i -> budget(result.column(DiffusionQuantities.HEADLINE.get(i)), infraredErrors[i]))
                        .toList());
    }

    private static List<String> budget(Column column, double infrared) {
        double total = column.detector().error();
        return List.of(
                column.quantity().key(),
                Text.format("%.2g", total),
                Text.format("%.2g", Math.sqrt(Math.max(0, total * total - infrared * infrared))),
                Text.format("%.2g", infrared),
                column.quantity().unit());
    }

    @Override
    public List<Chart> charts(Result result) {
        List<Estimate> measured =
                DiffusionQuantities.PAIRS.stream().map(result::estimate).toList();
        double[] values = measured.stream().mapToDouble(Estimate::value).toArray();
        double[] errors = measured.stream().mapToDouble(Estimate::error).toArray();
        double[] residuals = values.clone();
        Vectors.addScaled(residuals, fitted, -1);
        double[] places =
                IntStream.rangeClosed(1, values.length).asDoubleStream().toArray();
        String lags = "Lag: 1 is (0,0), 2 (1,0), 3 (0,1), 4 (1,1) and 5 (−1,1)";
        List<Chart> charts = new ArrayList<>(List.of(
                new Chart(
                        "Pair kernel",
                        "What the visible flats have beyond the infrared shot noise, and the fit of the quantum yield and the ellipse.",
                        lags,
                        "Pair kernel (%)",
                        List.of(
                                Chart.Series.of("Fitted", Chart.Style.STEPS, Chart.BLUE, places, fitted),
                                Chart.Series.of("Measured", Chart.Style.POINTS, Chart.INK, places, values, errors))),
                new Chart(
                        "Pair kernel less its fit",
                        "The errors are correlated, and hold those of the infrared result.",
                        lags,
                        "Residual (%)",
                        List.of(
                                Chart.Series.of(
                                        "Fitted", Chart.Style.LINE, Chart.BLUE, places, new double[places.length]),
                                Chart.Series.of(
                                        "Measured", Chart.Style.POINTS, Chart.INK, places, residuals, errors)))));
        Ellipse.of(result).ifPresent(ellipse -> charts.add(drawing(ellipse, Ellipse.direction(result))));
        return charts;
    }

    private static Chart drawing(Ellipse ellipse, double angle) {
        double[] square = {-0.5, 0.5, 0.5, -0.5, -0.5, 0.5};
        List<Chart.Series> series = new ArrayList<>(List.of(Chart.Series.of(
                "One pixel",
                Chart.Style.LINE,
                Chart.GREY,
                Arrays.copyOfRange(square, 1, 6),
                Arrays.copyOf(square, 5))));
        for (int sigmas = 1; sigmas <= 2; sigmas++) {
            double[] x = new double[POINTS + 1];
            double[] y = new double[POINTS + 1];
            for (int i = 0; i <= POINTS; i++) {
                double along = sigmas * ellipse.major().value() * Math.cos(2 * Math.PI * i / POINTS);
                double across = sigmas * ellipse.minor().value() * Math.sin(2 * Math.PI * i / POINTS);
                x[i] = along * Math.cos(angle) - across * Math.sin(angle);
                y[i] = along * Math.sin(angle) + across * Math.cos(angle);
            }
            series.add(Chart.Series.of(sigmas + " σ", Chart.Style.LINE, sigmas == 1 ? Chart.BLUE : Chart.ORANGE, x, y));
        }
        return new Chart(
                "Diffusion ellipse",
                "Where an electron lands, from where it was freed. The square is one pixel, and shows the scales of both axes. Here y runs upwards, and in the maps downwards.",
                "x (pixels)",
                "y (pixels)",
                series);
    }

    @Override
    public void store(SectionOutput out) throws IOException {
        out.json()
                .numbers("fitted", fitted)
                .number("chi_squared", chiSquared)
                .flag("ellipse_known", !Double.isNaN(separations[0]))
                .numbers("separations", separations)
                .numbers("infrared_errors", infraredErrors);
    }

    private static PairFit load(SectionInput in) {
        JsonNode json = in.json();
        return new PairFit(
                numbers(json, "fitted", DiffusionQuantities.PAIRS.size()),
                json.number("chi_squared"),
                numbers(json, "separations", Lag.MEASURED.size()),
                numbers(json, "infrared_errors", DiffusionQuantities.HEADLINE.size()));
    }

    private static double[] numbers(JsonNode json, String key, int count) {
        double[] numbers = json.numbers(key);
        if (numbers.length != count) {
            throw new IllegalArgumentException(key + " of pair_fit does not have " + count + " values");
        }
        return numbers;
    }
}
