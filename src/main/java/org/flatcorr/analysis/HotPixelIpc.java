package org.flatcorr.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Text;
import org.flatcorr.measure.hot.HotPixelSearch;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Setting;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.result.Column;
import org.flatcorr.result.PolynomialResponse;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.Quantities;
import org.flatcorr.result.Quantity;
import org.flatcorr.result.Result;
import org.flatcorr.result.SuperPixel;
import org.flatcorr.result.section.HotPixel;
import org.flatcorr.result.section.HotPixels;
import org.flatcorr.stats.Estimate;

/**
 * IPC from hot pixels, as a check of that from the flats. A hot pixel's charge is all its own, so the share of its
 * signal that shows in a neighbour is α, with no model of the noise.
 */
public final class HotPixelIpc {
    public static final List<Quantity> QUANTITIES =
            List.of(Quantities.ALPHA_HOT, Quantities.ALPHA_D_HOT, Quantities.ALPHA_HOT_DIFF);

    /** How each warning of this class begins. */
    public static final String WARNING = "Hot pixels: ";

    private static final int DEFAULT_FRAMES = 8;

    /** With fewer pixels their scatter gives no usable error. */
    private static final int FEWEST = 10;

    private static final double CLIP_SIGMA = 4;
    private static final double MAD_TO_SIGMA = 1.4826;

    private HotPixelIpc() {}

    /** The frames to sample; none unless hot pixels are asked for. Call it before the long work, for its checks. */
    static List<Integer> frames(Exposures exposures, OptionValues values) {
        if (!values.has(HotPixelOptions.CUTS)) {
            if (values.has(HotPixelOptions.FRAMES)) {
                throw new InputException("Option hot-frames needs hot-pixels, which selects the pixels. Give both.");
            }
            return List.of();
        }
        Ramp shortest = exposures.darks().stream()
                .min(Comparator.comparingInt(Ramp::frames))
                .orElseThrow(
                        () -> new InputException(
                                "Hot pixels are measured in the darks, but there are none. Give darks, or leave out hot-pixels."));
        int base = baseFrame(values);
        int span = Math.max(1, shortest.frames() - base);
        int count = Math.min(DEFAULT_FRAMES, span);
        List<Integer> frames = values.find(HotPixelOptions.FRAMES)
                .orElse(IntStream.rangeClosed(1, count)
                        .mapToObj(i -> base + i * span / count)
                        .toList());
        if (frames.get(0) <= base || frames.get(frames.size() - 1) > shortest.frames()) {
            throw new InputException("Hot pixels are to be measured at frames " + frames + ", but " + shortest.name()
                    + " ends at frame " + shortest.frames() + " and starts from frame " + base
                    + ". Choose hot-frames between those.");
        }
        return frames;
    }

    /** The result of the flats with the hot pixels added, if they are asked for. */
    static Result measure(Result flats, Exposures exposures, OptionValues values, Progress progress) {
        List<Integer> frames = frames(exposures, values);
        if (frames.isEmpty()) {
            return flats;
        }
        List<String> warnings = new ArrayList<>();
        PolynomialResponse curve =
                PolynomialResponse.of(flats.columns(), column -> column.detector().value());
        boolean invertible = curve.isInvertible();
        if (!invertible) {
            warnings.add(WARNING
                    + "the flats gave no usable non-linearity curve, so their signals are not corrected for it.");
        }
        Grid grid = flats.grid();
        List<AnalysisOptions.Cell> dropped = values.all(AnalysisOptions.DROP);
        PixelMask mask = dropped.isEmpty()
                ? exposures.mask()
                : (x, y) -> exposures.mask().isBad(x, y)
                        || dropped.contains(new AnalysisOptions.Cell(
                                grid.column(grid.indexAt(x, y)), grid.row(grid.indexAt(x, y))));
        HotPixelSearch.Found found = new HotPixelSearch(
                        exposures.darks(),
                        mask,
                        grid.region().intersect(exposures.geometry().active()),
                        values.get(HotPixelOptions.CUTS),
                        baseFrame(values),
                        frames,
                        invertible ? curve::linear : signal -> signal)
                .run(AnalysisOptions.threads(values), progress);
        warnings.addAll(selectionWarnings(found, curve));
        Setting used = OptionValues.NONE
                .with(HotPixelOptions.FRAMES, frames)
                .asSettings(List.of(HotPixelOptions.FRAMES))
                .get(0);
        return added(flats, flats.provenance().with(used), frames, found.pixels(), warnings);
    }

    /** A result without hot pixels, with these added: their columns, their trend and what there is to warn of. */
    public static Result added(
            Result flats, Provenance provenance, List<Integer> frames, List<HotPixel> pixels, List<String> notes) {
        List<Column> columns = new ArrayList<>(flats.columns());
        List<String> warnings = new ArrayList<>(flats.warnings());
        List<HotPixels.Point> trend = new ArrayList<>();
        warnings.addAll(notes);
        if (pixels.size() >= FEWEST) {
            for (int i = 0; i < frames.size(); i++) {
                int step = i;
                double[] signals = pixels.stream()
                        .mapToDouble(pixel -> pixel.readings().get(step).signal())
                        .toArray();
                trend.add(new HotPixels.Point(
                        frames.get(i),
                        new Median().evaluate(signals),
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
            columns.sort(Comparator.comparingInt(column -> Quantities.ALL.indexOf(column.quantity())));
            if (Math.abs(difference.detector().pull(0)) > CLIP_SIGMA) {
                warnings.add(
                        WARNING + "their IPC of " + alpha.detector() + "% differs from the flats' "
                                + flats.estimate(Quantities.ALPHA)
                                + "%. IPC may depend on signal, or the flats' value may be biased, as the basic fit's is by the brighter-fatter effect.");
            }
        }
        return new Result(
                provenance,
                flats.grid(),
                flats.superPixels(),
                List.copyOf(columns),
                flats.verdict(),
                flats.goodness(),
                flats.meanRamp(),
                flats.tests(),
                List.copyOf(warnings),
                Optional.of(new HotPixels(frames, pixels, List.copyOf(trend))));
    }

    private static int baseFrame(OptionValues values) {
        return Math.max(1, values.get(AnalysisOptions.RESET_FRAME));
    }

    private static List<String> selectionWarnings(HotPixelSearch.Found found, PolynomialResponse curve) {
        List<String> warnings = new ArrayList<>();
        int kept = found.pixels().size();
        String counts = found.inRange() + " are at the level asked for, " + found.isolated()
                + " of those are isolated and " + kept + " are stable too. ";
        if (kept < FEWEST) {
            warnings.add(
                    WARNING + counts + "Their IPC needs at least " + FEWEST + ", and is not given. Widen the cuts.");
        } else if (2 * found.isolated() < found.inRange()) {
            warnings.add(
                    WARNING + counts
                            + "An isolation cut that near the noise, or the IPC itself, biases their IPC low. Raise it, or the level.");
        }
        if (found.examined() < found.isolated()) {
            warnings.add(WARNING + "only " + found.examined() + " of " + found.isolated()
                    + ", evenly spread, were measured. Narrow the range of levels.");
        }
        if (found.pixels().stream()
                        .filter(pixel -> pixel.last().centre() > 1.5 * curve.signalMax())
                        .count()
                > kept / 10) {
            warnings.add(WARNING
                    + Text.format(
                            "many lie far above the %.0f DN up to which the flats measured the non-linearity, which biases their IPC high. Lower the range of levels.",
                            curve.signalMax()));
        }
        return warnings;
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
        double centre = new Median().evaluate(values);
        double[] deviations = IntStream.range(0, values.length)
                .mapToDouble(i -> Math.abs((values[i] - centre) * totals[i]))
                .toArray();
        double limit = CLIP_SIGMA * MAD_TO_SIGMA * new Median().evaluate(deviations);
        int[] kept = IntStream.range(0, values.length)
                .filter(i -> deviations[i] <= limit)
                .toArray();
        double[] weights = new double[grid.count()];
        double[] map = new double[grid.count()];
        for (int i : kept) {
            int cell = grid.indexAt(pixels.get(i).x(), pixels.get(i).y());
            weights[cell] += weightOf.applyAsDouble(i);
            map[cell] += weightOf.applyAsDouble(i) * values[i];
        }
        double weight = Arrays.stream(weights).sum();
        double mean = Arrays.stream(map).sum() / weight;
        double scatter = Arrays.stream(kept)
                .mapToDouble(i -> Math.pow(weightOf.applyAsDouble(i) * (values[i] - mean), 2))
                .sum();
        double error = Math.sqrt(scatter * kept.length / (kept.length - 1)) / weight;
        Arrays.setAll(map, cell -> map[cell] / weights[cell]);
        double[] errors = Arrays.stream(weights)
                .map(w -> w > 0 ? error * Math.sqrt(weight / w) : Double.NaN)
                .toArray();
        return new Column(quantity, new Estimate(mean, error), map, errors);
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
