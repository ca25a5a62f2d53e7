package org.flatcorr.io.calibration;

import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.section.linearity.LinearityPlanes;
import org.flatcorr.result.section.linearity.PixelLinearity;
import org.flatcorr.result.section.linearity.SharedCurve;
import org.flatcorr.simulate.Simulation;

/** The ramps and results that the exported files are tried on, and how they are judged. */
final class ExportFixtures {
    static final int SIDE = 128;
    static final int BORDER = 4;
    static final int FRAMES = 24;
    static final int NOT_FITTED = 50 * SIDE + 50;
    static final double CHARGE = 3500;

    private ExportFixtures() {}

    static IntStream lightSensitive() {
        Region active = new Region(BORDER, BORDER, SIDE - 2 * BORDER, SIDE - 2 * BORDER);
        return IntStream.range(0, SIDE * SIDE).filter(pixel -> active.contains(pixel % SIDE, pixel / SIDE));
    }

    /** The pipelines' own arithmetic. */
    static float horner(float[][] powers, int pixel, double value) {
        float sum = 0;
        for (int n = powers.length - 1; n >= 0; n--) {
            sum = sum * (float) value + powers[n][pixel];
        }
        return sum;
    }

    static double trueRaw(Simulation detector, int pixel, int frame) {
        double rising =
                detector.bias(pixel % SIDE, pixel / SIDE) + detector.signal(CHARGE * frame, pixel % SIDE, pixel / SIDE);
        return detector.polarity() == Polarity.ASCENDING ? rising : 65535 - rising;
    }

    /** How far a ramp leaves the line through its ends, as a share of its rise. */
    static double bend(IntToDoubleFunction ramp) {
        int last = FRAMES - 2;
        double rise = ramp.applyAsDouble(last) - ramp.applyAsDouble(0);
        return IntStream.range(1, last)
                .mapToDouble(k -> Math.abs((ramp.applyAsDouble(k) - ramp.applyAsDouble(0)) / rise - (double) k / last))
                .max()
                .orElseThrow();
    }

    static double worstBend(Simulation detector, float[][] powers) {
        return lightSensitive()
                .mapToDouble(pixel -> bend(k -> horner(powers, pixel, trueRaw(detector, pixel, k))))
                .max()
                .orElseThrow();
    }

    /** Curves that follow the raw value and differ by some %. Each tenth pixel fills early, and one was not fitted. */
    static PixelLinearity madeUpLinearity() {
        double[][] columns = new double[SharedCurve.COLUMNS][];
        Arrays.setAll(
                columns,
                column -> IntStream.rangeClosed(-200, 5000)
                        .mapToDouble(node -> node / 5000.0)
                        .map(u -> 50_000 * (column == 0 ? u + 0.2 * u * u * u : 0.01 * Math.pow(u, column + 1)))
                        .toArray());
        LinearityPlanes planes = LinearityPlanes.blank(SIDE, SIDE);
        Random random = new Random(3);
        planes.bias()[NOT_FITTED] = 5000;
        lightSensitive().filter(pixel -> pixel != NOT_FITTED).forEach(pixel -> {
            planes.bias()[pixel] = (float) (5000 + 300 * random.nextGaussian());
            planes.limit()[pixel] = pixel % 10 == 0 ? 12_000 : 50_000;
            planes.flags()[pixel] = 0;
            Arrays.stream(planes.terms()).forEach(term -> term[pixel] = (float) random.nextGaussian());
        });
        return new PixelLinearity(new SharedCurve(-2000, 10, columns), 1, 1, 5000, planes);
    }

    static List<double[]> table(List<String> lines) {
        return lines.stream()
                .filter(line -> !line.startsWith("#"))
                .map(line -> Stream.of(line.strip().split(" +", -1))
                        .mapToDouble(word -> word.equals("NAN") ? Double.NaN : Double.parseDouble(word))
                        .toArray())
                .toList();
    }

    static Path releaseOne() {
        try {
            return Path.of(ResultFolder.class.getResource("format-1").toURI());
        } catch (URISyntaxException e) {
            throw new AssertionError(e);
        }
    }
}
