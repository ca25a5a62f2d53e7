package org.flatcorr.result.section.hot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.ramp.Grid;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;
import org.flatcorr.result.SuperPixel;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Spread;
import org.flatcorr.stats.WeightedMean;

/**
 * The IPC that a set of hot pixels gives. A hot pixel's charge is all its own, so the share of its signal that shows in
 * a neighbour is α, with no model of the noise.
 */
public final class HotPixelAverages {
    public static final List<Quantity> QUANTITIES =
            List.of(Quantities.ALPHA_HOT, Quantities.ALPHA_D_HOT, Quantities.ALPHA_HOT_DIFF);

    /** How each warning of this class begins. */
    public static final String WARNING = "Hot pixels: ";

    /** With fewer pixels their scatter gives no usable error. */
    public static final int FEWEST = 10;

    private static final double CLIP_SIGMA = 4;

    private HotPixelAverages() {}

    /** A result without hot pixels, with these added: their columns, their trend and what there is to warn of. */
    public static Result added(Result flats, List<Integer> frames, List<HotPixel> pixels, List<String> notes) {
        List<Column> columns = new ArrayList<>();
        List<String> warnings = new ArrayList<>(notes);
        List<HotPixels.TrendPoint> trend = new ArrayList<>();

        if (pixels.size() >= FEWEST) {
            for (int i = 0; i < frames.size(); i++) {
                int step = i;
                double[] signals = pixels.stream()
                        .mapToDouble(pixel -> pixel.readings().get(step).signal())
                        .toArray();
                trend.add(new HotPixels.TrendPoint(
                        frames.get(i),
                        Spread.of(signals).median(),
                        average(
                                        Quantities.ALPHA_HOT,
                                        flats.grid(),
                                        pixels,
                                        pixel -> pixel.readings().get(step),
                                        HotPixel.Reading::alpha)
                                .detector()));
            }
            Column alpha = average(Quantities.ALPHA_HOT, flats.grid(), pixels, HotPixel::last, HotPixel.Reading::alpha);
            Column difference = difference(alpha, flats.column(Quantities.ALPHA));
            Stream.of(
                            alpha,
                            average(
                                    Quantities.ALPHA_D_HOT,
                                    flats.grid(),
                                    pixels,
                                    HotPixel::last,
                                    HotPixel.Reading::alphaD),
                            difference)
                    .forEach(column -> columns.add(withoutRejected(column, flats.superPixels())));

            if (Math.abs(difference.detector().pull(0)) > CLIP_SIGMA) {
                warnings.add(
                        WARNING + "their IPC of " + alpha.detector() + "% differs from the flats' "
                                + flats.estimate(Quantities.ALPHA)
                                + "%. IPC may depend on signal, or the flats' value may be biased, as the basic fit's is by the brighter-fatter effect.");
            }
        }
        return flats.withColumns(columns)
                .withWarnings(warnings)
                .with(new HotPixels(frames, pixels, List.copyOf(trend)));
    }

    /**
     * The mean of a coupling over the pixels, without outliers. Each is weighted by its level times the total that its
     * coupling was divided by. That suits read noise, and makes the mean a ratio of sums, which the noise of a small
     * total does not bias as it does a mean of ratios. The error comes from the scatter, whatever its cause.
     */
    private static Column average(
            Quantity quantity,
            Grid grid,
            List<HotPixel> pixels,
            Function<HotPixel, HotPixel.Reading> reading,
            ToDoubleFunction<HotPixel.Reading> coupling) {
        double[] values = pixels.stream().map(reading).mapToDouble(coupling).toArray();
        double[] totals = pixels.stream()
                .map(reading)
                .mapToDouble(HotPixel.Reading::total)
                .toArray();
        IntToDoubleFunction weightOf = i -> pixels.get(i).last().signal() * totals[i];
        double centre = Spread.of(values.clone()).median();
        double[] deviations = IntStream.range(0, values.length)
                .mapToDouble(i -> (values[i] - centre) * totals[i])
                .toArray();
        double limit = CLIP_SIGMA * Spread.of(deviations.clone()).sigma();
        int[] kept = IntStream.range(0, values.length)
                .filter(i -> Math.abs(deviations[i]) <= limit)
                .toArray();
        double[] weights = new double[grid.count()];
        double[] map = new double[grid.count()];
        for (int i : kept) {
            int cell = grid.indexAt(pixels.get(i).x(), pixels.get(i).y());
            weights[cell] += weightOf.applyAsDouble(i);
            map[cell] += weightOf.applyAsDouble(i) * values[i];
        }
        double weight = Arrays.stream(weights).sum();
        Estimate mean =
                new WeightedMean(Arrays.stream(kept).mapToDouble(weightOf).toArray()).fromScatter(k -> values[kept[k]]);
        Arrays.setAll(map, cell -> map[cell] / weights[cell]);
        double[] errors = Arrays.stream(weights)
                .map(w -> w > 0 ? mean.error() * Math.sqrt(weight / w) : Double.NaN)
                .toArray();
        return new Column(quantity, mean, map, errors);
    }

    private static Column difference(Column hot, Column flats) {
        double[] values = new double[flats.values().length];
        double[] errors = new double[flats.errors().length];
        Arrays.setAll(values, i -> hot.values()[i] - flats.values()[i]);
        Arrays.setAll(errors, i -> Math.hypot(hot.errors()[i], flats.errors()[i]));
        Estimate whole = new Estimate(
                hot.detector().value() - flats.detector().value(),
                Math.hypot(hot.detector().error(), flats.detector().error()));
        return new Column(Quantities.ALPHA_HOT_DIFF, whole, values, errors);
    }

    private static Column withoutRejected(Column column, List<SuperPixel> superPixels) {
        UnaryOperator<double[]> blank = map -> IntStream.range(0, map.length)
                .mapToDouble(i -> superPixels.get(i).isGood() ? map[i] : Double.NaN)
                .toArray();
        return new Column(
                column.quantity(), column.detector(), blank.apply(column.values()), blank.apply(column.errors()));
    }
}
