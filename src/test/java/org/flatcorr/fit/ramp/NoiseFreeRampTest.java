package org.flatcorr.fit.ramp;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.fail;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Workers;
import org.flatcorr.fit.FitOutcome;
import org.flatcorr.fit.paper.NoiseFreeFit;
import org.flatcorr.fit.response.CurveLimits;
import org.flatcorr.fit.tiles.TileSelection;
import org.flatcorr.measure.pairs.PairMoments;
import org.flatcorr.measure.pairs.PairProbe;
import org.flatcorr.measure.ramp.Comparison;
import org.flatcorr.measure.ramp.LevelFlats;
import org.flatcorr.measure.ramp.RampDesign;
import org.flatcorr.measure.ramp.RampMeasurement;
import org.flatcorr.measure.ramp.RampPlan;
import org.flatcorr.measure.ramp.RampStatistics;
import org.flatcorr.measure.simd.LagTable;
import org.flatcorr.measure.tile.Tiling;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Lag;
import org.flatcorr.model.Mechanism;
import org.flatcorr.model.theory.AllOrderModel;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Stated;
import org.flatcorr.result.Column;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Fed the model's own statistics and mean ramps, the whole-ramp fit gives back the detector. */
class NoiseFreeRampTest {
    private static final double TOLERANCE = 1e-6;

    /** In DN², at each of {@link RampDesign#STEP_LAGS}. */
    private static final double[] READ_NOISE = {30, 1.5, 0.7, 0.2};

    /** So many that the corrections for a finite sample vanish. */
    private static final double SAMPLES = 1e15;

    private static final int PIXELS = 1_000_000;

    /** Mean steps are held as floats. With gain, light and curve in powers of two, that rounds nothing. */
    private static Detector detector(double sumA, double light) {
        Detector bfe = NoiseFreeFit.lopsided(Mechanism.BFE, 0.002);
        return new Detector(
                2,
                light * 2048,
                bfe.ipc(),
                new Ipc(0.16, 0.11, 0).coupling().times(Detector.PPM),
                bfe.bfe(),
                sumA * Detector.PPM,
                List.of(0x1p-21, 0x1p-39));
    }

    @ParameterizedTest
    @CsvSource({"1, 0, 0", "4, 2, 0", "1, 0, -0.3"})
    void oneLampLevel(int averaged, int dropped, double sumA) {
        ReadPattern pattern = ReadPattern.groups(averaged == 1 ? 30 : 9, averaged, dropped);
        // With a sum of a the mean ramp is exponential, and a cubic is not exact.
        CurveLimits limits = sumA == 0 ? CurveLimits.NONE : CurveLimits.ofOrder(5);
        assertReturns(detector(sumA, 1), fit(pattern, List.of(detector(sumA, 1)), limits, List.of()));
    }

    @Test
    void threeLampLevelsWithTheirOwnReadNoise() {
        List<Detector> levels = List.of(detector(0, 1), detector(0, 0.5), detector(0, 0.0625));
        assertReturns(levels.get(0), fit(ReadPattern.even(30), levels, CurveLimits.NONE, List.of()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"gain=2", "alpha=1.75", "alpha_v=1.4", "sum_a=0", "bfe_0_0=-1.4", "bfe_avg_1_0=0.3"})
    void aValueHeldAtTheTruthChangesNothing(String held) {
        Detector truth = detector(0, 1);
        assertReturns(
                truth,
                fit(
                        ReadPattern.even(30),
                        List.of(truth),
                        CurveLimits.NONE,
                        List.of(HeldValue.SYNTAX.parser().apply(held))));
    }

    private static void assertReturns(Detector truth, FitOutcome outcome) {
        Map<Quantity, Double> expected = new LinkedHashMap<>(Quantities.of(truth));
        expected.put(Quantities.READ_NOISE, truth.gain() * Math.sqrt(READ_NOISE[0]));
        assertAll(expected.entrySet().stream()
                .map(entry -> () -> assertEquals(
                        entry.getValue(),
                        Column.find(outcome.columns(), entry.getKey())
                                .orElseThrow()
                                .detector()
                                .value(),
                        TOLERANCE * Math.max(1, Math.abs(entry.getValue())),
                        entry.getKey().key())));
        // At one lamp level a sum of a cannot be told from a drift, and the fit says so.
        assertEquals(
                truth.sumA() == 0 ? List.of() : List.of(true),
                outcome.warnings().stream()
                        .map(warning -> warning.contains("sum_a, against zero"))
                        .toList(),
                outcome.warnings().toString());
    }

    /** Fits one tile with two flats at each level, and no darks. Level k has k + 1 times the read noise's variance. */
    private static FitOutcome fit(
            ReadPattern pattern, List<Detector> levels, CurveLimits limits, List<HeldValue> held) {
        ReadPattern times = pattern.sinceReset(0);
        Geometry geometry = Geometry.of(Tiling.SIDE, Tiling.SIDE, 0, Geometry.Axis.X, 1);
        Ramp unread = new Ramp(
                "flat",
                "",
                geometry,
                pattern,
                OptionalDouble.empty(),
                Polarity.ASCENDING,
                Stated.NOTHING,
                (frame, y, rows, out) -> fail());
        List<LevelFlats> settings = IntStream.range(0, levels.size())
                .mapToObj(k -> new LevelFlats(List.of(2 * k, 2 * k + 1), new FrameRange(1, pattern.frames())))
                .toList();
        RampPlan plan = new RampPlan(
                Collections.nCopies(2 * levels.size(), unread),
                times,
                settings,
                settings.stream().map(level -> Comparison.of(level, times)).toList(),
                Optional.empty());
        List<RampStatistics> statistics = IntStream.range(0, levels.size())
                .mapToObj(
                        k -> statistics(levels.get(k), plan.comparisons().get(k).design(), k + 1))
                .toList();
        float[][] steps = new float[plan.flats().size()][pattern.frames() - 1];
        for (int flat = 0; flat < steps.length; flat++) {
            for (int j = 0; j < steps[flat].length; j++) {
                steps[flat][j] = (float) statistics.get(flat / 2).steps()[j];
            }
        }
        try (Workers workers = new Workers(1, Progress.SILENT)) {
            RampMeasurement measured =
                    new RampMeasurement(plan, List.of(new RampMeasurement.OfTile(statistics, Optional.empty(), steps)));
            TileSelection.Layout layout = new TileSelection.Layout(
                    Tiling.of(new Grid(geometry.whole(), 1, 1), geometry).tiles(), new long[] {PIXELS}, 1, List.of());
            return RampFit.run(
                    measured,
                    RampFit.screen(measured, new PairProbe.PairMeasurement(List.of(), new PairMoments[1][0]), layout),
                    new RampFit.Choices(limits, held, List.of(), new int[1], false),
                    layout,
                    workers);
        }
    }

    private static RampStatistics statistics(Detector detector, RampDesign design, double readFactor) {
        ReadPattern times = design.pattern();
        AllOrderModel model = new AllOrderModel(detector, times, Kernel.MEASURED_RADIUS);
        DoubleStream.Builder values = DoubleStream.builder();
        for (RampDesign.Group group : design.groups()) {
            Kernel sum = model.sum(group.terms(), Kernel.MEASURED_RADIUS);
            for (List<Lag> lags : group.lags()) {
                int near = RampDesign.STEP_LAGS.indexOf(lags);
                double read = near < 0 ? 0 : READ_NOISE[near] * (near == 0 ? readFactor : 1);
                values.add(lags.stream().mapToDouble(sum::at).average().orElseThrow() + design.readShare(group) * read);
            }
        }
        IntToDoubleFunction signal = frame -> Arrays.stream(times.reads(frame))
                .map(time -> detector.signal(detector.meanCharge(time)))
                .average()
                .orElseThrow();
        double[] steps = IntStream.range(1, times.frames())
                .mapToDouble(frame -> signal.applyAsDouble(frame + 1) - signal.applyAsDouble(frame))
                .toArray();
        double[] pairs = new double[LagTable.SIZE];
        Arrays.setAll(pairs, i -> i < LagTable.LAGS ? 1 : 2 * RampDesign.BASELINE.size());
        return new RampStatistics(Optional.empty(), values.build().toArray(), steps, SAMPLES, pairs, PIXELS);
    }
}
