package org.flatcorr.analysis.combine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.base.Text;
import org.flatcorr.result.Column;
import org.flatcorr.result.Parts;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.section.hot.HotPixelAverages;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Gaussian;
import org.flatcorr.stats.WeightedMean;

/** The weighted means of several results' columns, and where the results disagree. */
final class CombinedColumns implements Parts {
    /** With a hundred quantities, results that agree pass this by chance less than once in a hundred times. */
    private static final double DISAGREEMENT_SIGMA = 4;

    private static final double MAP_CHI_SQUARED = 2;
    private static final int QUOTED = 5;

    /** The polynomial's coefficients, which are strongly correlated. */
    private static final List<Quantity> POLYNOMIAL = IntStream.rangeClosed(2, Quantities.MAX_ORDER)
            .mapToObj(Quantities::nonLinearity)
            .toList();

    /** What depends on the lamp or the frames, and so may differ between good measurements of one detector. */
    private static final List<Quantity> OF_THE_RUN = Stream.concat(
                    POLYNOMIAL.stream(),
                    Stream.of(
                            Quantities.CHARGE_PER_FRAME,
                            Quantities.GAIN_RAW,
                            Quantities.GAIN_IPC,
                            Quantities.CORR_H,
                            Quantities.CORR_V,
                            Quantities.SIGNAL_MAX,
                            Quantities.NL_INTERCEPT,
                            Quantities.CHI2,
                            Quantities.LAMP_DRIFT,
                            Quantities.TRAPPED_CHARGE,
                            Quantities.TRAP_TIME))
            .toList();

    private final List<Parts.Named> parts;
    private final List<Result> results;
    private final int cells;

    CombinedColumns(List<Parts.Named> parts) {
        this.parts = parts;
        results = parts.stream().map(Parts.Named::result).toList();
        cells = results.get(0).grid().count();
    }

    /** The columns that every result has, but for the hot pixels'. */
    List<Column> columns() {
        return Quantities.ALL.stream()
                .filter(this::isCombined)
                .map(this::combine)
                .toList();
    }

    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        List<Quantity> apart = Quantities.ALL.stream()
                .filter(quantity -> isCombined(quantity)
                        && !OF_THE_RUN.contains(quantity)
                        && tension(quantity) > DISAGREEMENT_SIGMA)
                .sorted(Comparator.comparingDouble(this::tension).reversed())
                .toList();
        apart.stream()
                .limit(QUOTED)
                .forEach(quantity -> warnings.add(Text.format(
                        "The results disagree on %s by %.1f sigma: %s. Its error was widened to their scatter. Check that they are of one detector in one state.",
                        quantity.key(),
                        tension(quantity),
                        parts.stream()
                                .map(part -> part.result().estimate(quantity) + " in " + part.name())
                                .collect(Collectors.joining(", ")))));
        if (apart.size() > QUOTED) {
            warnings.add("The results also disagree on " + keys(apart.stream().skip(QUOTED)) + ".");
        }
        String maps = keys(Stream.of(Quantities.GAIN, Quantities.ALPHA, Quantities.BETA)
                .filter(q -> !apart.contains(q) && mapsDisagree(q)));
        if (!maps.isEmpty()) {
            warnings.add("The results' maps of " + maps
                    + " disagree, though their means do not. Check that they are of one detector.");
        }
        String dropped = keys(Quantities.ALL.stream()
                .filter(quantity -> !isCombined(quantity)
                        && !HotPixelAverages.QUANTITIES.contains(quantity)
                        && results.stream()
                                .anyMatch(result -> result.find(quantity).isPresent())));
        if (!dropped.isEmpty()) {
            warnings.add("Not every result has " + dropped + ", so the combination leaves that out.");
        }
        return warnings;
    }

    @Override
    public List<Named> all() {
        return parts;
    }

    @Override
    public WeightedMean byExposures() {
        return new WeightedMean(results.stream()
                .mapToDouble(result -> Math.max(1, result.provenance().flats().size() - 1)
                        * (double) Math.max(1, result.goodSuperPixels()))
                .toArray());
    }

    /**
     * Inverse variances of the detector-wide values, from their total errors. They serve the maps too, since a super-pixel's own error grows
     * with its noisy value and would bias the mean. A kernel's values share their weights, so that its averages stay
     * its averages, and so do a polynomial's.
     */
    @Override
    public WeightedMean weights(Quantity quantity) {
        List<Quantity> family = Stream.of(Quantities.IPNL.all(), Quantities.BFE.all())
                .filter(kernel ->
                        kernel.contains(quantity.equals(Quantities.BFE_SUM_RULE) ? Quantities.BFE.at(0, 0) : quantity))
                .findFirst()
                .orElse(List.of(POLYNOMIAL.contains(quantity) ? Quantities.BETA : quantity));
        double[] weights = results.stream()
                .mapToDouble(result -> 1
                        / family.stream()
                                .mapToDouble(member -> Math.pow(
                                        column(result, member).detector().total(), 2))
                                .sum())
                .toArray();
        boolean ofTheRun = OF_THE_RUN.contains(quantity) && !POLYNOMIAL.contains(quantity);
        return !ofTheRun && Arrays.stream(weights).allMatch(weight -> weight > 0 && Double.isFinite(weight))
                ? new WeightedMean(weights)
                : byExposures();
    }

    private boolean isCombined(Quantity quantity) {
        if (POLYNOMIAL.contains(quantity)) {
            return inAll(POLYNOMIAL.get(0))
                    && results.stream().anyMatch(result -> result.find(quantity).isPresent());
        }
        return inAll(quantity) && !HotPixelAverages.QUANTITIES.contains(quantity);
    }

    private boolean inAll(Quantity quantity) {
        return results.stream().allMatch(result -> result.find(quantity).isPresent());
    }

    private Column combine(Quantity quantity) {
        List<Column> columns =
                results.stream().map(result -> column(result, quantity)).toList();
        double[] values = new double[columns.stream().allMatch(Column::hasMap) ? cells : 0];
        double[] errors = new double[columns.stream().allMatch(Column::hasErrors) ? values.length : 0];
        WeightedMean mean = weights(quantity);
        // The mean curve is measured only as far as every one of its parts is.
        boolean least = quantity.equals(Quantities.SIGNAL_MAX);
        for (int cell = 0; cell < values.length; cell++) {
            int at = cell;
            Estimate estimate = least
                    ? least(IntStream.range(0, columns.size()).mapToObj(i -> cell(columns.get(i), at)))
                    : mean.propagated(i -> cell(columns.get(i), at));
            values[cell] = estimate.value();
            if (errors.length > 0) {
                errors[cell] = estimate.error();
            }
        }
        return new Column(
                quantity, least ? least(wholes(quantity).stream()) : mean.of(wholes(quantity)), values, errors);
    }

    /** A polynomial of a lower order has zeros for its higher coefficients. */
    private Column column(Result result, Quantity quantity) {
        return result.find(quantity).orElseGet(() -> {
            double[] zeros = result.superPixels().stream()
                    .mapToDouble(cell -> cell.isGood() ? 0 : Double.NaN)
                    .toArray();
            return new Column(quantity, new Estimate(0, 0), zeros, zeros);
        });
    }

    private List<Estimate> wholes(Quantity quantity) {
        return results.stream()
                .map(result -> column(result, quantity).detector())
                .toList();
    }

    private double tension(Quantity quantity) {
        return WeightedMean.tension(
                wholes(quantity).stream().map(Estimate::withTotalError).toList());
    }

    private boolean mapsDisagree(Quantity quantity) {
        List<Column> columns = results.stream()
                .map(result -> column(result, quantity))
                .filter(Column::hasErrors)
                .toList();
        double chiSquared = 0;
        int degrees = 0;
        for (int cell = 0; cell < cells; cell++) {
            int at = cell;
            List<Estimate> known = WeightedMean.known(
                    columns.stream().map(column -> cell(column, at)).toList());
            chiSquared += WeightedMean.chiSquared(known);
            degrees += Math.max(0, known.size() - 1);
        }
        return degrees > 0
                && chiSquared > MAP_CHI_SQUARED * degrees
                && Gaussian.significance(chiSquared, degrees) > DISAGREEMENT_SIGMA;
    }

    private static Estimate cell(Column column, int index) {
        return new Estimate(column.values()[index], column.hasErrors() ? column.errors()[index] : Double.NaN);
    }

    /** NaN sorts last, so it is the least only where nothing is known. */
    private static Estimate least(Stream<Estimate> estimates) {
        return estimates.min(Comparator.comparingDouble(Estimate::value)).orElseThrow();
    }

    private static String keys(Stream<Quantity> quantities) {
        return quantities.map(Quantity::key).collect(Collectors.joining(", "));
    }
}
