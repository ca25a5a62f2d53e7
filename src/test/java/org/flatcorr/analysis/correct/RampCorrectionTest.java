package org.flatcorr.analysis.correct;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Rows;
import org.flatcorr.base.Workers;
import org.flatcorr.io.read.frame.ReadList;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.stars.EdgePotential;
import org.flatcorr.model.stars.StarGrowth;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.PixelSource;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Stated;
import org.flatcorr.result.Column;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.Result;
import org.flatcorr.result.SuperPixel;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.stats.Estimate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The calibration is exact here, so what is left is the correction's own error. */
class RampCorrectionTest {
    private static final int SIDE = RainOfLight.SIDE;
    private static final double SIGNAL_MAX = 40_000;

    /** The brightest pixel of the first star. */
    private static final int PEAK = 11 * SIDE + 11;

    @ParameterizedTest
    @ValueSource(doubles = {0.7, 1.1, 2})
    void starsLoseTheirGrowthAndTheirFalseEllipticity(double sigma) {
        Ramp ramp = stars(sigma, 15_000, ReadPattern.even(5), 1);
        double[] truth = RainOfLight.moments(truth(sigma, 15_000, 4));
        double[] before =
                RainOfLight.moments(correct(ramp, "steps=linearity,ipc,gain").frames()[4]);
        double[] after = RainOfLight.moments(correct(ramp, "").frames()[4]);
        assertEquals(1, after[0] / truth[0], 2e-5);
        double growth = before[1] + before[2] - truth[1] - truth[2];
        assertTrue(growth > 0.002 * (truth[1] + truth[2]));
        assertEquals(0, (after[1] + after[2] - truth[1] - truth[2]) / growth, 0.05);
        assertEquals(0, (after[1] - after[2]) / (before[1] - before[2]), 0.1);
        assertEquals(0, after[3] / before[3], 0.1);
    }

    @Test
    void theMeanOfTwoPixelsOverCorrectsANarrowStar() {
        Ramp ramp = stars(0.7, 15_000, ReadPattern.even(5), 1);
        double truth = RainOfLight.moments(truth(0.7, 15_000, 4))[1];
        double before = RainOfLight.moments(correct(ramp, "steps=linearity,ipc").frames()[4])[1];
        double after = RainOfLight.moments(correct(ramp, "edges=mean").frames()[4])[1];
        assertTrue((after - truth) / (before - truth) < -0.15);
    }

    /** Taken for single reads, the last step would be 0.4% low. */
    @Test
    void unevenAndAveragedReadsAfterAnUnreadResetAreStraightened() {
        ReadPattern pattern = ReadList.parsePattern("1-2,4,5-12");
        float[][] frames =
                correct(stars(1.1, 5000, pattern, 0), "reset-frame=0").frames();
        float[] perFrameTime = truth(1.1, 5000, 1);
        for (int frame = 2; frame <= 3; frame++) {
            double rise = frames[frame - 1][PEAK] - frames[frame - 2][PEAK];
            assertEquals(1, rise / (perFrameTime[PEAK] * pattern.duration(frame - 1, frame)), 5e-4, "frame " + frame);
        }
        assertEquals(1, frames[2][PEAK] / (perFrameTime[PEAK] * pattern.time(3)), 2e-3);
    }

    @Test
    void anUndefinedValueStaysOneValue() {
        float[][] raw = rawFrames(1.1, 15_000, ReadPattern.even(5), 1);
        float[][] clean =
                correct(ramp(raw, ReadPattern.even(5), Polarity.ASCENDING), "").frames();
        raw[2][PEAK + 2] = Float.NaN;
        raw[0][PEAK + 24] = Float.NaN;
        Arrays.stream(raw).forEach(frame -> frame[40 * SIDE] = Float.NaN);
        float[][] frames =
                correct(ramp(raw, ReadPattern.even(5), Polarity.ASCENDING), "").frames();
        for (int frame = 0; frame < raw.length; frame++) {
            for (int i = 0; i < SIDE * SIDE; i++) {
                assertEquals(Float.isNaN(raw[frame][i]), Float.isNaN(frames[frame][i]));
            }
        }
        assertEquals(1, frames[4][PEAK + 2] / clean[4][PEAK + 2], 0.01);
        assertEquals(1, frames[4][PEAK + 24] / clean[4][PEAK + 24], 0.02);
    }

    @ParameterizedTest
    @ValueSource(floats = {0, 65535, 60_000})
    void aSaturatedPixelIsFlaggedAndHasNoValueFromThenOn(float stored) {
        float[][] raw = rawFrames(1.1, 15_000, ReadPattern.even(5), 1);
        raw[3][PEAK] = stored;
        CorrectedImage image = correct(ramp(raw, ReadPattern.even(5), Polarity.ASCENDING), "");
        assertEquals(4, image.saturatedFrom()[PEAK]);
        assertEquals(
                4,
                IntStream.range(0, SIDE * SIDE)
                        .map(i -> image.saturatedFrom()[i])
                        .sum());
        assertTrue(image.frames()[2][PEAK] > 0
                && Float.isNaN(image.frames()[3][PEAK])
                && Float.isNaN(image.frames()[4][PEAK]));
        assertEquals(1, image.frames()[4][PEAK + 1] / truth(1.1, 15_000, 4)[PEAK + 1], 0.02);
    }

    @Test
    void aPixelThatIsFullAtItsFirstReadDoesNotPassForADarkOne() {
        float[][] raw = rawFrames(1.1, 1000, ReadPattern.even(3), 0);
        Arrays.stream(raw).forEach(frame -> frame[PEAK] = 52_000);
        CorrectedImage image = correct(ramp(raw, ReadPattern.even(3), Polarity.ASCENDING), "reset-frame=0");
        assertEquals(1, image.saturatedFrom()[PEAK]);
        assertTrue(Float.isNaN(image.frames()[2][PEAK]) && image.frames()[2][PEAK + 1] > 0);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aHighBiasDoesNotPassForSaturation(int reset) {
        float[][] raw = rawFrames(1.1, 1000, ReadPattern.even(3), reset);
        Arrays.stream(raw).forEach(frame -> frame[PEAK] += reset == 0 ? 13_000 : 30_000);
        CorrectedImage image = correct(ramp(raw, ReadPattern.even(3), Polarity.ASCENDING), "reset-frame=" + reset);
        assertEquals(1, image.frames()[2][PEAK] / truth(1.1, 1000, 3 - reset)[PEAK], 1e-3);
    }

    @Test
    void fallingValuesGiveTheSameSignal() {
        float[][] raw = rawFrames(1.1, 15_000, ReadPattern.even(3), 1);
        float[] rising =
                correct(ramp(raw, ReadPattern.even(3), Polarity.ASCENDING), "").frames()[2];
        for (float[] frame : raw) {
            Rows.scale(frame, -1, frame, 65535, frame.length);
        }
        assertArrayEquals(
                rising,
                correct(ramp(raw, ReadPattern.even(3), Polarity.DESCENDING), "").frames()[2],
                0.05f);
    }

    /** The second band starts at row 128, and a copy of the stars lies across that. */
    @Test
    void noSeamShowsBetweenBands() {
        float[][] raw = rawFrames(2, 15_000, ReadPattern.even(3), 1);
        float[][] twice = Arrays.stream(raw)
                .map(frame -> {
                    float[] tall = Arrays.copyOf(frame, 2 * frame.length);
                    System.arraycopy(frame, 0, tall, frame.length, frame.length);
                    return tall;
                })
                .toArray(float[][]::new);
        float[] last = correct(ramp(twice, ReadPattern.even(3), Polarity.ASCENDING), "")
                .frames()[2];
        assertArrayEquals(
                Arrays.copyOfRange(last, 20 * SIDE, 50 * SIDE),
                Arrays.copyOfRange(last, 116 * SIDE, 146 * SIDE),
                0.01f);
    }

    @Test
    void thePredictedGrowthIsThatOfTheseStars() {
        RainOfLight stars = new RainOfLight(1.1, 15_000, 1);
        IntStream.range(0, 4).forEach(frame -> stars.advance());
        double[] faint = RainOfLight.moments(truth(1.1, 15_000, 4));
        double[] bright = RainOfLight.moments(stars.charge());
        StarGrowth.ShapeChange predicted = StarGrowth.of(EdgePotential.of(RainOfLight.areaKernel()), 1.1, faint[0])
                .unweighted();
        assertEquals(1, predicted.growth() / ((bright[1] + bright[2]) / (faint[1] + faint[2]) - 1), 0.02);
        assertEquals(1, predicted.bright().e2() / (2 * bright[3] / (bright[1] + bright[2])), 0.03);
    }

    private static float[] truth(double sigma, double peak, int frameTimes) {
        RainOfLight stars = new RainOfLight(sigma, peak * frameTimes, 0);
        stars.advance();
        return stars.charge();
    }

    private static Ramp stars(double sigma, double peak, ReadPattern pattern, int reset) {
        return ramp(rawFrames(sigma, peak, pattern, reset), pattern, Polarity.ASCENDING);
    }

    private static float[][] rawFrames(double sigma, double peak, ReadPattern pattern, int reset) {
        RainOfLight stars = new RainOfLight(sigma, peak, 1);
        float[][] frames = new float[pattern.frames()][SIDE * SIDE];
        int clock = reset;
        for (int frame = 1; frame <= pattern.frames(); frame++) {
            for (double read : pattern.reads(frame)) {
                for (; clock < read; clock++) {
                    stars.advance();
                }
                Rows.add(frames[frame - 1], 1f / pattern.readCount(frame), stars.raw(), SIDE * SIDE);
            }
        }
        return frames;
    }

    private static Ramp ramp(float[][] frames, ReadPattern pattern, Polarity polarity) {
        PixelSource source = (plane, y, rows, out) -> System.arraycopy(frames[plane], y * SIDE, out, 0, rows * SIDE);
        return new Ramp(
                "stars",
                "made up",
                Geometry.of(SIDE, frames[0].length / SIDE, 0, Geometry.Axis.X, 1),
                pattern,
                OptionalDouble.empty(),
                polarity,
                Stated.NOTHING,
                source);
    }

    private static CorrectedImage correct(Ramp ramp, String setting) {
        OptionValues values = CorrectionOptions.ALL.stream()
                .filter(option -> setting.startsWith(option.name() + "="))
                .findFirst()
                .map(option -> OptionValues.NONE.withText(
                        option, setting.substring(option.name().length() + 1)))
                .orElse(OptionValues.NONE);
        try (Workers workers = new Workers(2, Progress.SILENT)) {
            return CorrectedImage.of(CorrectionPlan.of(ramp, exactCalibration(ramp), values), workers, Progress.SILENT);
        }
    }

    private static Corrections exactCalibration(Ramp ramp) {
        Detector detector = new Detector(
                RainOfLight.GAIN,
                1000,
                new Ipc(RainOfLight.ALPHA_H, RainOfLight.ALPHA_V, 0),
                Kernel.ZERO,
                RainOfLight.areaKernel(),
                0,
                List.of(RainOfLight.BETA));
        Map<Quantity, Double> values = Quantities.of(detector);
        values.put(Quantities.SIGNAL_MAX, SIGNAL_MAX);
        List<Column> columns = values.entrySet().stream()
                .map(value ->
                        new Column(value.getKey(), new Estimate(value.getValue(), 0), new double[0], new double[0]))
                .toList();
        Provenance from = new Provenance(
                "1",
                "",
                List.of(new Provenance.Input("flat", "", 2, Polarity.ASCENDING)),
                List.of(),
                ramp.geometry(),
                List.of());
        Result result = new Result(
                from,
                new Grid(ramp.geometry().whole(), 1, 1),
                List.of(new SuperPixel(SuperPixel.OK, 1)),
                columns,
                Optional.empty(),
                List.of(),
                List.of());
        return new Corrections("exact", Optional.of(result), Optional.empty());
    }
}
