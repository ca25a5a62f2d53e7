package org.flatcorr.analysis.reset;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import net.imglib2.img.array.ArrayImgs;
import org.flatcorr.base.Progress;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Lag;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.ramp.Stated;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.ResetQuantities;
import org.flatcorr.result.section.reset.ResetExposures;
import org.flatcorr.stats.Estimate;

/** Exposures with single-pixel resets, made without the simulator. A test sets the fields that it is about. */
final class ResetScene {
    /** The share of a pixel that appears at each lag, in %. No two are alike, so any flip or transposition shows. */
    static final Kernel LOPSIDED = Kernel.ofRows(
            new double[] {0.10, 1.2, 0.14}, new double[] {1.5, 93.46, 1.8}, new double[] {0.18, 1.4, 0.22});

    static final double READ_NOISE = 5;

    Geometry geometry = Geometry.of(192, 160, 4, Geometry.Axis.X, 2);
    PixelMask sites = (x, y) -> x % 8 == 3 && y % 8 == 6;
    BiFunction<Integer, Integer, Kernel> kernel = (x, y) -> LOPSIDED;

    /** How much of the step each frame shows. */
    double[] course = {0, 1};

    /** What else a pixel collects in a frame time, in DN. */
    ToDoubleBiFunction<Integer, Integer> current = (x, y) -> 0;

    /** The rms of the offsets of each row, and of each column, in each frame. */
    double stripes;

    /** What the converter makes of a value. */
    DoubleUnaryOperator converter = Math::rint;

    PixelMask undefined = PixelMask.NONE;

    private final SplittableRandom random;
    private int made;

    ResetScene(long seed) {
        random = new SplittableRandom(seed);
    }

    /** An exposure whose sites step by so many DN. */
    Ramp exposure(double step) {
        int width = geometry.width();
        int size = width * geometry.height();
        double[] reset = coupled((x, y) -> sites.isBad(x, y) ? step : 0);
        double[] dark = coupled(current);
        float[] values = new float[size * course.length];
        for (int frame = 0; frame < course.length; frame++) {
            double[] rows = offsets(geometry.height());
            double[] columns = offsets(width);
            for (int i = 0; i < size; i++) {
                double value =
                        25000 + course[frame] * reset[i] + frame * dark[i] + rows[i / width] + columns[i % width];
                values[frame * size + i] = undefined.isBad(i % width, i / width)
                        ? Float.NaN
                        : (float) converter.applyAsDouble(value + READ_NOISE * random.nextGaussian());
            }
        }
        return new Ramp(
                "exposure" + ++made,
                "test",
                geometry,
                ReadPattern.even(course.length),
                OptionalDouble.empty(),
                Polarity.ASCENDING,
                Stated.NOTHING,
                ArrayImgs.floats(values, width, geometry.height(), course.length));
    }

    private double[] offsets(int count) {
        return IntStream.range(0, count)
                .mapToDouble(i -> stripes * random.nextGaussian())
                .toArray();
    }

    private double[] coupled(ToDoubleBiFunction<Integer, Integer> charge) {
        double[] signal = new double[geometry.width() * geometry.height()];
        Region active = geometry.active();
        for (int y = active.y(); y < active.yEnd(); y++) {
            for (int x = active.x(); x < active.xEnd(); x++) {
                double own = charge.applyAsDouble(x, y);
                if (own != 0) {
                    Kernel shares = kernel.apply(x, y);
                    for (Lag lag : Lag.within(shares.radius())) {
                        if (active.contains(x + lag.dx(), y + lag.dy())) {
                            signal[(y + lag.dy()) * geometry.width() + x + lag.dx()] += own * shares.at(lag) / 100;
                        }
                    }
                }
            }
        }
        return signal;
    }

    /** The lopsided kernel with {@code share} moved from its centre to one lag. */
    static Kernel with(int atX, int atY, double share) {
        return Kernel.of(
                2,
                (dx, dy) -> (Math.max(Math.abs(dx), Math.abs(dy)) < 2 ? LOPSIDED.at(dx, dy) : 0)
                        + (dx == atX && dy == atY ? share : 0)
                        - (dx == 0 && dy == 0 ? share : 0));
    }

    static Result analyse(Ramp... exposures) {
        return analyse(new Exposures(List.of(exposures), List.of(), PixelMask.NONE), OptionValues.NONE);
    }

    static Result analyse(Exposures exposures, OptionValues values) {
        return ResetAnalysis.run(
                exposures,
                new ResetAnalysis.ResetContext(Optional.empty(), true, exposures.geometry()),
                values,
                Progress.SILENT);
    }

    static void assertNear(double truth, Estimate found) {
        assertEquals(truth, found.value(), 4 * found.error());
    }

    /** All nine shares are right, and so sharp that any two would be told apart. */
    static void assertLopsided(Result result) {
        for (Lag lag : Lag.within(1)) {
            Estimate found = result.estimate(ResetQuantities.at(lag.dx(), lag.dy()));
            assertNear(LOPSIDED.at(lag), found);
            assertTrue(found.error() < (lag.equals(new Lag(0, 0)) ? 0.05 : 0.01), lag + ": " + found);
        }
    }

    static ResetExposures.GridRow row(Result result, int index) {
        return result.section(ResetExposures.KIND).orElseThrow().rows().get(index);
    }
}
