package org.flatcorr.result.section.diagnostics;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.flatcorr.model.Lag;
import org.flatcorr.result.Column;
import org.flatcorr.result.Correlations;
import org.flatcorr.result.Result;
import org.flatcorr.result.Wording;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.stats.Estimate;

/**
 * A result's default kernel against distance, and its sum out to each distance. Over all lags both a′ and [K²a′ + KK′]
 * sum to zero (Hirata &amp; Choi 2020, eq. 5), so what the 25 values leave over lies in the tails, or is an error.
 */
public final class KernelProfile {
    private static final List<Lag> AROUND =
            Lag.MEASURED.stream().filter(lag -> distance(lag) > 0).toList();

    private final Result result;
    private final Quantities.KernelQuantities kernel;

    private KernelProfile(Result result, Quantities.KernelQuantities kernel) {
        this.result = result;
        this.kernel = kernel;
    }

    /** Empty if the result has no kernel. */
    public static Optional<KernelProfile> of(Result result) {
        Quantities.KernelQuantities kernel = Wording.kernel(result);
        return kernel.all().stream().allMatch(value -> result.find(value).isPresent())
                        && Double.isFinite(result.estimate(kernel.at(0, 0)).value())
                ? Optional.of(new KernelProfile(result, kernel))
                : Optional.empty();
    }

    /**
     * The sum of the values within a distance, in ppm/e. Its statistical error allows for their correlations: by those
     * that the fit stored, or else by the scatter of the super-pixels' own sums.
     */
    public Estimate sumWithin(double distance) {
        List<Quantity> terms = Lag.MEASURED.stream()
                .filter(lag -> distance(lag) <= distance)
                .map(lag -> kernel.at(lag.dx(), lag.dy()))
                .toList();
        Correlations correlations = result.section(Correlations.KIND).orElse(Correlations.NONE);
        Estimate sum = correlations.sum(result::estimate, terms, term -> 1);
        return terms.size() == 1 || correlations.quantities().containsAll(terms)
                ? sum
                : new Estimate(sum.value(), errorFromScatter(terms));
    }

    public List<Chart> charts() {
        String symbol = Wording.symbol(kernel);
        String axis = "Distance (pixels)";
        List<Estimate> values = AROUND.stream()
                .map(lag -> result.estimate(kernel.at(lag.dx(), lag.dy())))
                .toList();
        List<Estimate> averages = Lag.SYMMETRY_CLASSES.stream()
                .map(lag -> result.estimate(kernel.average(lag.dx(), lag.dy())))
                .toList();
        double[] radii = Lag.MEASURED.stream()
                .mapToDouble(KernelProfile::distance)
                .distinct()
                .sorted()
                .toArray();
        List<Estimate> sums = Arrays.stream(radii).mapToObj(this::sumWithin).toList();
        return List.of(
                new Chart(
                        "Kernel against distance",
                        "The 24 values around the centre, set a little to the right of their averages, with statistical"
                                + " errors.",
                        axis,
                        symbol + " (ppm/e)",
                        List.of(
                                zero("", radii[1], radii[radii.length - 1]),
                                points("Each lag", Chart.GREY, places(AROUND, KernelProfile::aside), values),
                                points(
                                        "Average",
                                        Chart.INK,
                                        places(Lag.SYMMETRY_CLASSES, KernelProfile::distance),
                                        averages))),
                new Chart(
                        "Sum rule",
                        "The centre and all values within a distance. Each point holds those before it, so their errors"
                                + " are correlated. All 25 sum to " + Wording.printed(sums.get(sums.size() - 1))
                                + " ppm/e; tails beyond them would bring that to zero.",
                        axis,
                        "Sum of " + symbol + " (ppm/e)",
                        List.of(
                                zero("Sum over all lags", 0, radii[radii.length - 1]),
                                points("Measured", Chart.INK, radii, sums))));
    }

    private double errorFromScatter(List<Quantity> terms) {
        List<Column> maps = terms.stream().map(result::column).toList();
        if (!maps.stream().allMatch(Column::hasMap)) {
            return Double.NaN;
        }
        double[] sums = IntStream.range(0, result.grid().count())
                .mapToDouble(i ->
                        maps.stream().mapToDouble(map -> map.values()[i]).sum())
                .filter(Double::isFinite)
                .toArray();
        return sums.length < 2 ? Double.NaN : Math.sqrt(StatUtils.variance(sums) / sums.length);
    }

    private static Chart.Series zero(String label, double from, double to) {
        return Chart.Series.of(label, Chart.Style.LINE, Chart.BLUE, new double[] {from, to}, new double[2]);
    }

    private static Chart.Series points(String label, int colour, double[] x, List<Estimate> y) {
        return Chart.Series.of(
                label,
                Chart.Style.POINTS,
                colour,
                x,
                y.stream().mapToDouble(Estimate::value).toArray(),
                y.stream().mapToDouble(Estimate::error).toArray());
    }

    private static double[] places(List<Lag> lags, ToDoubleFunction<Lag> place) {
        return lags.stream().mapToDouble(place).toArray();
    }

    /** A lag's distance, moved so that the bars of lags at one distance do not hide each other. */
    private static double aside(Lag lag) {
        long before = AROUND.subList(0, AROUND.indexOf(lag)).stream()
                .filter(other -> distance(other) == distance(lag))
                .count();
        return distance(lag) + 0.02 * (before + 2);
    }

    private static double distance(Lag lag) {
        return Math.sqrt(lag.dx() * lag.dx() + lag.dy() * lag.dy());
    }
}
