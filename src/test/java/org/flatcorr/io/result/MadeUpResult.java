package org.flatcorr.io.result;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.model.Mechanism;
import org.flatcorr.option.Setting;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.result.Column;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.Result;
import org.flatcorr.result.SuperPixel;
import org.flatcorr.result.Verdict;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.section.Goodness;
import org.flatcorr.result.section.MeanRamp;
import org.flatcorr.result.section.MechanismSlopes;
import org.flatcorr.result.section.SlopeSeries;
import org.flatcorr.result.section.hot.HotPixel;
import org.flatcorr.result.section.hot.HotPixels;
import org.flatcorr.stats.Estimate;

/** A result with every part filled in with random numbers. */
public final class MadeUpResult {
    public static final String AWKWARD = "=O'Brien's \"H4RG\" <b>é\nα" + "'".repeat(70);

    private MadeUpResult() {}

    public static Result of(int columns, int rows, long seed) {
        Random random = new Random(seed);
        Geometry geometry = Geometry.of(8 * columns + 8, 8 * rows + 8, 4, Geometry.Axis.Y, 2);
        Grid grid = new Grid(geometry.active(), columns, rows);
        List<SuperPixel> superPixels = IntStream.range(0, grid.count())
                .mapToObj(i -> new SuperPixel(i == 1 ? "too few pixels, \"3\"" : SuperPixel.OK, 60 + i))
                .toList();
        Supplier<double[]> map = () -> IntStream.range(0, grid.count())
                .mapToDouble(i -> i == 1 ? Double.NaN : random.nextGaussian())
                .toArray();
        List<Column> all = Quantities.ALL.stream()
                .map(quantity -> quantity.equals(Quantities.SLOPE_3)
                        ? new Column(quantity, new Estimate(1, Double.NaN), new double[0], new double[0])
                        : new Column(quantity, new Estimate(random.nextGaussian(), 0.1), map.get(), map.get()))
                .toList();
        Verdict verdict = new Verdict(Verdict.Kind.MIXED, "Both, at 5σ.", 5.5, Double.NaN);
        SlopeSeries series = new SlopeSeries(
                Quantities.SLOPE_2A,
                "charge",
                "ln g",
                List.of(new SlopeSeries.Point(3, new Estimate(4, 0.5))),
                new Estimate(3.3, 0.1),
                List.of(new SlopeSeries.Prediction(Mechanism.NLIPC, new Estimate(1, 0.2))),
                0.002);
        double[][] ramps = Stream.generate(() -> random.doubles(3).toArray())
                .limit(grid.count())
                .toArray(double[][]::new);
        Provenance.Input input = new Provenance.Input(AWKWARD, "cube", 21, Polarity.DESCENDING, "0123456789abcdef");
        List<HotPixel.Reading> readings =
                List.of(new HotPixel.Reading(700, 13.5f, 2, 0.25f, 1), new HotPixel.Reading(1400, 27, 3, -1, 2));
        HotPixels hot = new HotPixels(
                List.of(2, 3),
                List.of(new HotPixel(9, 6, readings), new HotPixel(7, 9, readings)),
                List.of(
                        new HotPixels.TrendPoint(2, 699, new Estimate(1.7, 0.1)),
                        new HotPixels.TrendPoint(3, 1398, new Estimate(1.6, 0.05))));
        return new Result(
                new Provenance(
                        "1.0",
                        AWKWARD,
                        List.of(input, input),
                        List.of(),
                        geometry,
                        List.of(new Setting("fit", "ramp"))),
                grid,
                superPixels,
                all,
                Optional.of(verdict),
                List.of(
                        new Goodness(101.5, 99),
                        new MeanRamp(
                                2,
                                new double[] {1, 2, 3},
                                new double[] {0, 9, 17},
                                new double[] {Double.NaN, 9, 17},
                                ramps),
                        new MechanismSlopes(List.of(series), new Verdict(Verdict.Kind.BFE, "BFE.", 9, 1)),
                        hot),
                List.of("A warning."));
    }
}
