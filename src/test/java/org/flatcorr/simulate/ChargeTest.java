package org.flatcorr.simulate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Lag;
import org.flatcorr.model.theory.AllOrderModel;
import org.flatcorr.model.theory.CorrelationModel;
import org.flatcorr.model.theory.Order;
import org.flatcorr.model.time.Frames;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.simulate.charge.AreaChange;
import org.flatcorr.simulate.charge.Defect;
import org.flatcorr.simulate.random.Deviates;
import org.flatcorr.simulate.random.ShotNoise;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChargeTest {
    private static final String IDEAL = "border=0 gain=1 bias=100 read-noise=0 alpha=0 beta=0 dark-current=0 ";

    @Test
    void theGaussiansHaveUnitVarianceAndWholeTails() {
        float[] values = new float[1 << 16];
        double squares = 0;
        int beyond = 0;
        int blocks = 2048;
        for (int block = 0; block < blocks; block++) {
            Deviates.of(1).branch(block).gaussians(values);
            for (float z : values) {
                squares += z * z;
                beyond += Math.abs(z) > 4.5 ? 1 : 0;
            }
        }
        double count = (double) blocks * values.length;
        assertEquals(1, squares / count, 4 * Math.sqrt(2 / count));
        assertEquals(6.795e-6 * count, beyond, 4 * Math.sqrt(6.795e-6 * count));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.05, 0.525, 6, 20, 33, 1460})
    void chargeHasThePoissonMoments(double mean) {
        int width = 4096;
        float[] means = new float[width];
        Arrays.fill(means, (float) mean);
        float[][] draws = new float[512][width];
        ShotNoise noise = new ShotNoise(width);
        for (int y = 0; y < draws.length; y++) {
            noise.draw(Deviates.of(2).branch(y), means, mean + 0.004, draws[y]);
        }
        double n = 512.0 * width;
        assertEquals(mean, Pixels.mean(draws), 4 * Math.sqrt(mean / n));
        assertEquals(mean, Pixels.moment(draws, mean, 2), 4 * Math.sqrt((mean + 2 * mean * mean) / n));
        double sixth = mean + 25 * mean * mean + 15 * mean * mean * mean;
        assertEquals(mean, Pixels.moment(draws, mean, 3), 4 * Math.sqrt(sixth / n));
    }

    /** a(dx,dy) is the gain in area per electron at (x+dx, y+dy): a hot pixel feeds the pixel at −(dx,dy) from it. */
    @ParameterizedTest
    @ValueSource(strings = {"x", "y"})
    void aHotPixelEnlargesThePixelOppositeTheKernelsLag(String axis) {
        Simulation simulation = Pixels.simulation(IDEAL + "size=96x64 frames=11 charge-per-frame=1000 hot-pixels=0.001"
                + " hot-current=1500 bfe=0,0,0,0,0/0,0,0,0,0/0,0,-20,0,0/0,0,0,0,20/0,0,0,0,0 fast-axis=" + axis);
        float[][] signal = Pixels.difference(Pixels.first(simulation), 1, 11);
        Defect hot = isolated(simulation);
        for (Lag lag : Lag.MEASURED) {
            double excess = signal[hot.y() + lag.dy()][hot.x() + lag.dx()] - 10_000;
            if (lag.equals(new Lag(-2, -1))) {
                assertTrue(excess > 1000, "excess " + excess);
            } else if (!lag.equals(new Lag(0, 0))) {
                assertEquals(0, excess, 450, lag.toString());
            }
        }
    }

    @Test
    void aHotPixelPassesThroughTheIpcWithHAlongX() {
        Simulation simulation = Pixels.simulation(IDEAL + "flats=0 darks=1 size=96x64 frames=11 bfe=none"
                + " hot-pixels=0.001 hot-current=1500 alpha-h=3 alpha-v=1 alpha-d=0.2");
        float[][] signal = Pixels.difference(Pixels.first(simulation), 1, 11);
        Defect hot = isolated(simulation);
        double charge = signal[hot.y()][hot.x()] / (1 - 0.08 - 0.008);
        assertEquals(10 * hot.current(), charge, 4 * Math.sqrt(charge));
        for (int sign = -1; sign <= 1; sign += 2) {
            assertEquals(0.03 * charge, signal[hot.y()][hot.x() + sign], 0.6);
            assertEquals(0.01 * charge, signal[hot.y() + sign][hot.x()], 0.6);
            assertEquals(0.002 * charge, signal[hot.y() + sign][hot.x() - sign], 0.6);
        }
    }

    private static Defect isolated(Simulation simulation) {
        return simulation.defects().stream()
                .filter(d -> new Region(2, 2, 92, 60).contains(d.x(), d.y()))
                .max(Comparator.comparingDouble(Defect::current))
                .orElseThrow();
    }

    /** The effects are ten times the paper's, so that an error of the first order in the step would show. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "bfe=0,0.5,1/1,-9,4/0,2.5,0 alpha-h=3 alpha-v=1 alpha-d=0.3 beta=2 higher-orders=2e-11",
                "bfe-scale=5 sum-a=-8 nlipc-h=1.5 nlipc-v=0.5 substeps=2 reset-frames=0",
                "bfe-scale=5 read-pattern=1,2-3,5,6-9,12,13,15-16 reset-level=9000 nlipc=0.5 sum-a=-3 beta=3"
            })
    void theCovariancesFollowTheAllOrderModel(String words) {
        Simulation simulation = Pixels.simulation(
                "size=1536 border=0 gain=1 bias=0 read-noise=1 frames=7 charge-per-frame=3000 substeps=1 " + words);
        Ramp ramp = Pixels.first(simulation);
        Detector detector = simulation.detector();
        ReadPattern times = ramp.pattern().sinceReset(words.contains("reset-frames=0") ? 0 : 1);
        double n = ramp.geometry().whole().area();
        for (Frames f : List.of(new Frames(2, 4, 5, 7), new Frames(2, 7, 2, 7), new Frames(5, 6, 5, 6))) {
            float[][] first = Pixels.difference(ramp, f.a(), f.b());
            float[][] second = Pixels.difference(ramp, f.c(), f.d());
            Kernel model = CorrelationModel.predict(Order.ALL_ORDER, detector, times, f, 1, 1);
            double readNoise = f.a() == f.c() ? 1.0 / times.readCount(f.a()) + 1.0 / times.readCount(f.b()) : 0;
            double error = Math.sqrt(Pixels.variance(first) * Pixels.variance(second) / n);
            for (Lag lag : Lag.within(1)) {
                boolean own = lag.equals(new Lag(0, 0));
                assertEquals(
                        model.at(lag) + (own ? readNoise : 0),
                        Pixels.covariance(first, second, lag.dx(), lag.dy()),
                        4 * error * (own ? Math.sqrt(2) : 1),
                        f + " at " + lag);
            }
        }
        double expected = meanSignal(detector, times.reads(7)) - meanSignal(detector, times.reads(2));
        assertEquals(expected, Pixels.mean(Pixels.difference(ramp, 2, 7)), 1e-4 * expected);
    }

    private static double meanSignal(Detector detector, double[] reads) {
        return Arrays.stream(reads)
                .map(t -> detector.signal(detector.meanCharge(t)))
                .average()
                .orElseThrow();
    }

    /** The scheme's own moments, solved without sampling, show its accuracy where no sample of a test's size could. */
    @Test
    void oneStepPerFrameKeepsThePapersVarianceToThreePartsInAHundredThousand() {
        double charge = Detector.PAPER.chargePerFrame();
        Detector bare = new Detector(1, charge, Ipc.NONE, Kernel.ZERO, Detector.PAPER.bfe(), 0, List.of());
        Kernel b = AreaChange.compounded(bare.areaKernel(), charge).times(charge);
        Kernel step = b.plus(Kernel.point(1));
        Kernel half = b.times(0.5).plus(Kernel.point(1));
        AllOrderModel model = new AllOrderModel(bare, ReadPattern.even(66).sinceReset(1), 2);
        Kernel counts = Kernel.ZERO;
        for (int frame = 2; frame <= 66; frame++) {
            counts = counts.convolve(step).convolve(step.flipped()).resized(8).plus(Kernel.point(charge));
            Kernel exact = model.covariance(frame, frame, 2);
            Kernel error =
                    counts.convolve(half).convolve(half.flipped()).resized(2).plus(exact.times(-1));
            assertEquals(0, error.largestMagnitude(), 3e-5 * exact.at(0, 0), "frame " + frame);
        }
    }
}
