package org.flatcorr.analysis.linearity;

import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.imglib2.img.array.ArrayImgs;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Stated;
import org.flatcorr.result.section.linearity.LinearityFlag;
import org.flatcorr.result.section.linearity.PixelLinearity;
import org.flatcorr.stats.Vectors;

/** A detector of a few lines that owes nothing to the simulator. Its pixels lose β·L² of a linear signal L, each with its own β. */
final class ToyDetector {
    static final double BETA = 1.5e-6;
    private static final double GAIN = 2;

    final int width;
    final int height;
    final double[] beta;
    final double[] bias;
    final double[] response;
    final double[] darkRate;

    /** In linear DN. */
    final double[] well;

    double cosmicRays;

    /** The share by which the light rises in each frame time. */
    double drift;

    /** The rms change of the bias from read to read, which reference pixels share. */
    double wander;

    int border;
    boolean descending;
    boolean saturatesToZero;

    /** How sharply a pixel rounds off into its well; 0 for a corner. */
    double knee;

    private final Random random;
    private int made;

    ToyDetector(int width, int height, double scatter, long seed) {
        this.width = width;
        this.height = height;
        random = new Random(seed);
        beta = draw(BETA, scatter * BETA);
        bias = draw(3000, 300);
        response = draw(1, 0.03);
        darkRate = draw(0, 0);
        well = draw(1e9, 0);
    }

    void fillAt(double linear, double scatter) {
        System.arraycopy(draw(linear, scatter * linear), 0, well, 0, well.length);
    }

    private double[] draw(double mean, double sigma) {
        return DoubleStream.generate(() -> mean + sigma * random.nextGaussian())
                .limit((long) width * height)
                .toArray();
    }

    /** The stored value for a linear signal, without noise. */
    double raw(int pixel, double linear) {
        double held = knee == 0
                ? Math.min(linear, well[pixel])
                : linear / Math.pow(1 + Math.pow(Math.max(0, linear) / well[pixel], knee), 1 / knee);
        double value = bias[pixel] + held - beta[pixel] * held * held;
        return descending ? 65535 - value : value;
    }

    List<Ramp> ramps(int count, double rate, int frames) {
        return ramps(count, rate, ReadPattern.even(frames));
    }

    /** Exposures whose lamp differs by 2%, with the reset one frame time before the first read. */
    List<Ramp> ramps(int count, double rate, ReadPattern pattern) {
        return Stream.generate(() -> ramp(rate * (1 + 0.02 * random.nextGaussian()), pattern))
                .limit(count)
                .toList();
    }

    private Ramp ramp(double rate, ReadPattern pattern) {
        Geometry geometry = Geometry.of(width, height, border, Geometry.Axis.X, 1);
        int size = width * height;
        float[] values = new float[size * pattern.frames()];
        double[] charge = new double[size];
        double[] reset = draw(0, 15);
        double time = 0;
        for (int frame = 1; frame <= pattern.frames(); frame++) {
            for (double read : pattern.reads(frame)) {
                double common = wander * random.nextGaussian();
                double lamp = rate * (1 + drift * (time + read) / 2);
                for (int p = 0; p < size; p++) {
                    if (geometry.active().contains(p % width, p / width)) {
                        double mean = (lamp * response[p] + darkRate[p]) * (read - time);
                        charge[p] += mean + Math.sqrt(mean / GAIN) * random.nextGaussian();
                        charge[p] += random.nextDouble() < cosmicRays ? 300 + 5000 * random.nextDouble() : 0;
                    }
                    double value = Math.rint(raw(p, charge[p]) + reset[p] + common + 6 * random.nextGaussian());
                    value = saturatesToZero && charge[p] > well[p] ? 0 : Math.max(0, Math.min(65535, value));
                    values[(frame - 1) * size + p] += (float) (value / pattern.readCount(frame));
                }
                time = read;
            }
        }
        return new Ramp(
                (rate == 0 ? "dark" : "flat") + ++made,
                "memory",
                geometry,
                pattern,
                OptionalDouble.empty(),
                descending ? Polarity.DESCENDING : Polarity.ASCENDING,
                new Stated(OptionalDouble.of(0)),
                ArrayImgs.floats(values, width, height, pattern.frames()));
    }

    /** The furthest that a pixel's corrected ramp strays from a line within its range, as a share of that range. */
    double crookedness(PixelLinearity found, int pixel) {
        int x = pixel % width;
        int y = pixel / width;
        double[] linear = DoubleStream.iterate(0, l -> l < 70000 && found.isInRange(x, y, raw(pixel, l)), l -> l + 250)
                .toArray();
        double[] corrected = DoubleStream.of(linear)
                .map(l -> found.linearize(x, y, raw(pixel, l)))
                .toArray();
        double[] misses = Vectors.scaled(corrected, Vectors.dot(linear, linear) / Vectors.dot(linear, corrected));
        Vectors.addScaled(misses, linear, -1);
        return DoubleStream.of(misses).map(Math::abs).max().orElseThrow() / linear[linear.length - 1];
    }

    double worst(PixelLinearity found) {
        return IntStream.range(0, bias.length)
                .filter(p -> !found.has(p % width, p / width, LinearityFlag.NOT_FITTED))
                .mapToDouble(p -> crookedness(found, p))
                .max()
                .orElseThrow();
    }
}
