package org.flatcorr.analysis.calibration;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.flatcorr.model.Detector;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Grid;
import org.flatcorr.result.Column;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.Result;
import org.flatcorr.result.SuperPixel;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.stats.Estimate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PixelMapTest {
    private static final int SIDE = 256;
    private static final int CHANNELS = 8;
    private static final double NOISE = 0.008;
    private static final int REJECTED = 37;

    private static double waves(double x, double y) {
        return 2 + 0.04 * x / SIDE + 0.03 * Math.sin(2 * Math.PI * x / SIDE) * Math.cos(2 * Math.PI * y / SIDE);
    }

    /** A result whose super-pixels have the mean of the true gain, plus noise. β follows the gain's pattern. */
    private static Result result(DoubleBinaryOperator gain, int cells, Geometry.Axis fast, boolean withErrors) {
        Geometry geometry = Geometry.of(SIDE, SIDE, 4, fast, CHANNELS);
        Grid grid = new Grid(geometry.whole(), cells, cells);
        Random random = new Random(7);
        double[] means = IntStream.range(0, grid.count())
                .mapToObj(grid::cell)
                .mapToDouble(cell -> IntStream.range(0, (int) cell.area())
                        .mapToDouble(i -> gain.applyAsDouble(
                                cell.x() + i % cell.width(), cell.y() + Math.floorDiv(i, cell.width())))
                        .average()
                        .orElseThrow())
                .toArray();
        double[] values = new double[means.length];
        Arrays.setAll(values, i -> i == REJECTED ? Double.NaN : means[i] + NOISE * random.nextGaussian());
        double[] errors = new double[withErrors ? values.length : 0];
        Arrays.fill(errors, NOISE);
        double[] betas = new double[means.length];
        Arrays.setAll(betas, i -> curvature(means[i]) / values[i] / Detector.PPM);
        return new Result(
                new Provenance("", "", List.of(), List.of(), geometry, List.of()),
                grid,
                IntStream.range(0, grid.count())
                        .mapToObj(i -> new SuperPixel(i == REJECTED ? "rejected" : SuperPixel.OK, 100))
                        .toList(),
                List.of(
                        new Column(Quantities.GAIN, new Estimate(2, 0.001), values, errors),
                        new Column(Quantities.BETA, new Estimate(0.6, 0.001), betas, new double[0]),
                        Column.withoutMap(Quantities.SIGNAL_MAX, new Estimate(40_000, 1))),
                Optional.empty(),
                List.of(),
                List.of());
    }

    /** −c₂ in 1/DN, which varies ten times as much as the gain. */
    private static double curvature(double gain) {
        return 1.2e-6 * (1 + 5 * (gain - 2));
    }

    private static double rmsError(PixelMap map, DoubleBinaryOperator truth) {
        float[] row = new float[SIDE];
        double sum = 0;
        for (int y = 4; y < SIDE - 4; y++) {
            map.row(y, row);
            for (int x = 4; x < SIDE - 4; x++) {
                sum += Math.pow(row[x] - truth.applyAsDouble(x, y), 2);
            }
        }
        return Math.sqrt(sum) / (SIDE - 8);
    }

    @Test
    void theDetectorsValueStandsInWhereThereIsNoOther() {
        Result result = result(PixelMapTest::waves, 8, Geometry.Axis.X, true);
        float[] row = new float[SIDE];
        PixelMap.of(result, Quantities.GAIN, MapStyle.SUPERPIXELS).row(140, row);
        double[] values = result.column(Quantities.GAIN).values();
        assertEquals(
                List.of(2f, (float) values[32], (float) values[36], 2f, (float) values[38]),
                List.of(row[3], row[4], row[159], row[160], row[192]));
        PixelMap.of(result, Quantities.GAIN, MapStyle.UNIFORM).row(140, row);
        assertEquals(2f, row[100]);
    }

    /** Some 20 terms fitted to 256 super-pixels keep √(20/256) = 0.28 of their noise. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSmoothMapIsCloserToTheTruthAndInventsNoSteps(boolean withErrors) {
        PixelMap map = PixelMap.of(
                result(PixelMapTest::waves, 16, Geometry.Axis.X, withErrors), Quantities.GAIN, MapStyle.SMOOTH);
        assertEquals(0, rmsError(map, PixelMapTest::waves), 0.4 * NOISE);
        assertFalse(map.hasSteps());
    }

    @ParameterizedTest
    @CsvSource({"X,8", "Y,8", "X,11"})
    void stepsStayAtTheEdgesOfTheChannels(Geometry.Axis fast, int cells) {
        DoubleBinaryOperator truth = (x, y) -> 2
                + 0.03 * (fast == Geometry.Axis.X ? y : x) / SIDE
                + 0.03 * Math.sin(2.5 * Math.floor((fast == Geometry.Axis.X ? x : y) * CHANNELS / SIDE));
        PixelMap map = PixelMap.of(result(truth, cells, fast, true), Quantities.GAIN, MapStyle.SMOOTH);
        assertTrue(map.hasSteps());
        assertEquals(0, rmsError(map, truth), 0.6 * NOISE, "without the steps it is over 1.5 times the noise");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 8})
    void noiseAloneGivesALevelMap(int cells) {
        DoubleBinaryOperator level = (x, y) -> 2;
        PixelMap map = PixelMap.of(result(level, cells, Geometry.Axis.X, true), Quantities.GAIN, MapStyle.SMOOTH);
        assertEquals(0, rmsError(map, level), 3 * NOISE / cells);
    }

    @Test
    void smoothCurvesFollowTheTruthInsideASuperPixelAndAcrossAHole() {
        Result result = result(PixelMapTest::waves, 8, Geometry.Axis.X, true);
        ToDoubleFunction<MapStyle> worst = style -> {
            IntFunction<PixelCurve> row = ArrayResponse.of(result, style).row(130);
            return IntStream.range(16, SIDE - 16)
                    .mapToDouble(x -> {
                        double signal = 40_000 * (1 - 40_000 * curvature(waves(x, 130)));
                        return Math.abs(row.apply(x).linear().applyAsDouble(signal) / 40_000 - 1);
                    })
                    .max()
                    .orElseThrow();
        };
        // Across a super-pixel the wave moves by 0.8 rad. A line through it misses by 0.8/6 of what a constant does.
        assertEquals(0, worst.applyAsDouble(MapStyle.SMOOTH), worst.applyAsDouble(MapStyle.SUPERPIXELS) * 0.8 / 6);
    }
}
