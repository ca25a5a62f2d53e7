package org.flatcorr.simulate;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;
import org.flatcorr.base.Progress;
import org.flatcorr.model.Lag;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.simulate.random.Deviates;
import org.flatcorr.simulate.random.PinkNoise;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NoiseTest {
    private static final String QUIET = "flats=0 darks=1 gain=0.05 bias=1500 read-noise=0 dark-current=0 border=0 ";

    /** The mean of f·P(f) in bands of half an octave, from the Nyquist frequency down, with a Hann window. */
    private static double[] powerTimesFrequency(float[] series, int length, int bands) {
        double[] sums = new double[bands];
        double[] counts = new double[bands];
        for (int start = 0; start + length <= series.length; start += length) {
            double[][] data = new double[2][length];
            for (int i = 0; i < length; i++) {
                data[0][i] = series[start + i] * (1 - Math.cos(2 * Math.PI * i / length)) / Math.sqrt(1.5);
            }
            FastFourierTransformer.transformInPlace(data, DftNormalization.UNITARY, TransformType.FORWARD);
            for (int k = 1; k < length / 2; k++) {
                int band = (int) (2 * Math.log(length / 2.0 / k) / Math.log(2));
                if (band < bands) {
                    sums[band] += 2.0 * k / length * (data[0][k] * data[0][k] + data[1][k] * data[1][k]);
                    counts[band]++;
                }
            }
        }
        return IntStream.range(0, bands)
                .mapToDouble(band -> sums[band] / counts[band])
                .toArray();
    }

    /** One channel's pixels in the order in which they were read, in e about the bias. */
    private static float[] timeSeries(Ramp ramp, int channel, boolean backwards) {
        Geometry geometry = ramp.geometry();
        boolean alongX = geometry.fastAxis() == Geometry.Axis.X;
        int width = (alongX ? geometry.width() : geometry.height()) / geometry.channels();
        int lines = alongX ? geometry.height() : geometry.width();
        float[] series = new float[ramp.frames() * lines * width];
        for (int frame = 0, t = 0; frame < ramp.frames(); frame++) {
            float[][] pixels = Pixels.frame(ramp, frame + 1);
            for (int line = 0; line < lines; line++) {
                for (int i = 0; i < width; i++) {
                    int fast = channel * width + (backwards ? width - 1 - i : i);
                    series[t++] = (alongX ? pixels[line][fast] : pixels[fast][line]) * 0.05f - 1500;
                }
            }
        }
        return series;
    }

    private static double stepCorrelation(float[] first, float[] second) {
        float[][] a = {new float[first.length - 1]};
        float[][] b = {new float[first.length - 1]};
        for (int i = 1; i < first.length; i++) {
            a[0][i - 1] = first[i] - first[i - 1];
            b[0][i - 1] = second[i] - second[i - 1];
        }
        return Pixels.covariance(a, b, 0, 0) / Math.sqrt(Pixels.variance(a) * Pixels.variance(b));
    }

    @ParameterizedTest
    @ValueSource(strings = {"stripes=3", "channel-stripes=3 fast-axis=y"})
    void pinkNoiseHasEqualPowerInEveryOctave(String words) {
        Ramp ramp = Pixels.ramp(QUIET + "size=512 channels=2 frames=16 row-overhead=0 frame-overhead=0 " + words);
        float[] series = timeSeries(ramp, 1, true);
        double[] power = powerTimesFrequency(series, 1 << 14, 18);
        // A variance σ² spread as 1/f over the N/2 frequencies of the whole series has f·P = σ²/(ln(N/2) + γ).
        double expected = 9 / (Math.log(series.length / 2.0) + 0.5772);
        for (int band = 0; band < power.length; band++) {
            double modes = series.length / 2.0 * Math.pow(0.5, band / 2.0) * (1 - Math.sqrt(0.5)) / 2;
            assertEquals(expected, power[band], expected * (0.05 + 4 / Math.sqrt(modes)), "band " + band);
        }
    }

    @Test
    void pinkNoiseHasUnitVarianceAndAnyStretchCanBeMadeAlone() {
        float[][] all = new float[4000][300];
        PinkNoise pink = new PinkNoise(300);
        for (int i = 0; i < all.length; i++) {
            pink.fill(Deviates.of(i), 0, 300, 1, all[i]);
        }
        // About 20 independent values carry the variance of each series.
        assertEquals(1, Pixels.moment(all, 0, 2), 4 * Math.sqrt(2.0 / 20 / all.length));
        float[] part = new float[7];
        for (int start = 100; start < 140; start++) {
            pink.fill(Deviates.of(0), start, 7, 1, part);
            assertArrayEquals(Arrays.copyOfRange(all[0], start, start + 7), part);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"fast-axis=x", "fast-axis=y", "same-direction"})
    void channelsShareTheCommonNoiseInTheOrderOfReading(String words) {
        Ramp ramp = Pixels.ramp(QUIET + "size=256 channels=4 frames=8 stripes=3 channel-stripes=1 " + words);
        boolean alternating = !words.equals("same-direction");
        float[] first = timeSeries(ramp, 0, false);
        double error = 1 / Math.sqrt(first.length);
        assertEquals(0.9, stepCorrelation(first, timeSeries(ramp, 1, alternating)), 4 * error);
        assertEquals(0.9, stepCorrelation(first, timeSeries(ramp, 2, false)), 4 * error);
        assertTrue(Math.abs(stepCorrelation(first, timeSeries(ramp, 1, !alternating))) < 0.2);
    }

    @Test
    void theSeriesRunsOnThroughTheRowOverhead() {
        String common = QUIET + "frames=3 channels=1 stripes=3 frame-overhead=0 ";
        float[][] gapless = Pixels.frame(Pixels.ramp(common + "size=72x40 row-overhead=0"), 3);
        float[][] paused = Pixels.frame(Pixels.ramp(common + "size=64x40 row-overhead=8"), 3);
        for (int y = 0; y < 40; y++) {
            assertArrayEquals(Arrays.copyOf(gapless[y], 64), paused[y]);
        }
    }

    @Test
    void evenAndOddColumnsHaveTheirOwnPinkNoise() {
        Ramp ramp = Pixels.ramp(
                QUIET + "size=512 channels=2 frames=8 row-overhead=0 frame-overhead=0 alternating-columns=2");
        float[] series = timeSeries(ramp, 0, false);
        float[][] columns = new float[2][series.length / 2];
        for (int t = 0; t < series.length; t++) {
            columns[t % 2][t / 2] = series[t];
        }
        assertEquals(0, stepCorrelation(columns[0], columns[1]), 5 / Math.sqrt(columns[0].length));
        assertEquals(0, stepCorrelation(series, timeSeries(ramp, 1, true)), 0.6);
        double expected = 4 / (Math.log(columns[0].length / 2.0) + 0.5772);
        for (double power : powerTimesFrequency(columns[1], 1 << 12, 8)) {
            assertEquals(expected, power, 0.1 * expected);
        }
    }

    @Test
    void whiteNoiseIsFlatAndDiffersInFlatsAndReferencePixels() {
        Exposures both = Pixels.simulation(
                        QUIET + "flats=1 charge-per-frame=0 size=512 channels=1 frames=2 read-noise=4"
                                + " flat-read-noise=6 border=32 reference-noise-ratio=0.5")
                .exposures(Progress.SILENT);
        float[][] dark = Pixels.difference(both.darks().get(0), 1, 2);
        double active = 448.0 * 448 / (512 * 512);
        double unit = 2 / 0.05 / 0.05;
        double weight = active + 0.25 * (1 - active);
        assertEquals(16 * weight, Pixels.variance(dark) / unit, 0.2);
        assertEquals(36 * weight, Pixels.variance(Pixels.difference(both.flats().get(0), 1, 2)) / unit, 0.4);
        assertEquals(4, Pixels.variance(Arrays.copyOf(dark, 32)) / unit, 0.2);
        for (Lag lag : List.of(new Lag(1, 0), new Lag(2, 0), new Lag(4, 0), new Lag(0, 1), new Lag(1, 1))) {
            assertEquals(0, Pixels.covariance(dark, dark, lag.dx(), lag.dy()) / unit, 4 * 16 / 512.0);
        }
    }

    @Test
    void resetNoiseLastsUntilTheNextResetAndThePedestalMovesTheWholeArray() {
        Ramp reset = Pixels.ramp(QUIET + "size=256 frames=3 reset-frames=1,3 reset-noise=29");
        assertEquals(0, Pixels.variance(Pixels.difference(reset, 1, 2)));
        assertEquals(29 * Math.sqrt(2), 0.05 * Math.sqrt(Pixels.variance(Pixels.difference(reset, 2, 3))), 0.5);
        double squares = 0;
        List<Ramp> darks = Pixels.simulation(QUIET + "darks=200 size=4 frames=20 pedestal=4")
                .exposures(Progress.SILENT)
                .darks();
        for (Ramp dark : darks) {
            assertEquals(0, Pixels.variance(Pixels.frame(dark, 7)));
            squares += Pixels.moment(new float[][] {timeSeries(dark, 0, false)}, 0, 2) / darks.size();
        }
        assertEquals(16, squares, 16 * 4 * Math.sqrt(2.0 / 5 / darks.size()));
    }
}
