package org.flatcorr.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.ToDoubleBiFunction;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.converter.RealTypeConverters;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.img.cell.CellImgFactory;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.integer.UnsignedShortType;
import net.imglib2.type.numeric.real.DoubleType;
import net.imglib2.util.Intervals;
import net.imglib2.view.Views;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class FrameCorrelationTest {
    private static final int WIDTH = 23;

    /** More than two of the strips in which the images are read. */
    private static final int HEIGHT = 150;

    private static final int RADIUS = 3;
    private static final FrameNumbers FRAMES = new FrameNumbers(1, 3, 2, 5);

    /** Five frames of whole numbers that rise by 1000 a frame, with a noise of 100. */
    private static Img<DoubleType> ramp(long seed) {
        Random random = new Random(seed);
        double[] values = new double[WIDTH * HEIGHT * 5];
        for (int i = 0; i < values.length; i++) {
            int frame = i / (WIDTH * HEIGHT);
            values[i] = Math.rint(40_000 + 1000 * frame + 100 * random.nextGaussian());
        }
        return ArrayImgs.doubles(values, WIDTH, HEIGHT, 5);
    }

    /** S_a − S_b at a pixel. */
    private static ToDoubleBiFunction<Integer, Integer> difference(Img<DoubleType> ramp, int a, int b) {
        return (x, y) -> ramp.getAt(x, y, a - 1).get() - ramp.getAt(x, y, b - 1).get();
    }

    /** Compares every lag with the definition, summed pair by pair. */
    private static void assertDirectSum(
            ToDoubleBiFunction<Integer, Integer> ab,
            ToDoubleBiFunction<Integer, Integer> cd,
            double factor,
            FrameCorrelation actual) {
        boolean[][] used = new boolean[WIDTH][HEIGHT];
        double sumAb = 0;
        double sumCd = 0;
        int count = 0;
        for (int x = 0; x < WIDTH; x++) {
            for (int y = 0; y < HEIGHT; y++) {
                used[x][y] = Double.isFinite(ab.applyAsDouble(x, y)) && Double.isFinite(cd.applyAsDouble(x, y));
                if (used[x][y]) {
                    sumAb += ab.applyAsDouble(x, y);
                    sumCd += cd.applyAsDouble(x, y);
                    count++;
                }
            }
        }
        for (int dx = -RADIUS; dx <= RADIUS; dx++) {
            for (int dy = -RADIUS; dy <= RADIUS; dy++) {
                double sum = 0;
                int pairs = 0;
                for (int x = Math.max(0, -dx); x < Math.min(WIDTH, WIDTH - dx); x++) {
                    for (int y = Math.max(0, -dy); y < Math.min(HEIGHT, HEIGHT - dy); y++) {
                        if (used[x][y] && used[x + dx][y + dy]) {
                            sum += (ab.applyAsDouble(x, y) - sumAb / count)
                                    * (cd.applyAsDouble(x + dx, y + dy) - sumCd / count);
                            pairs++;
                        }
                    }
                }
                assertEquals(pairs, actual.pairs(dx, dy), dx + "," + dy);
                assertEquals(factor * sum / pairs, actual.at(dx, dy), 1e-9, dx + "," + dy);
                assertEquals(actual.at(dx, dy), actual.image().getAt(dx, dy).get());
            }
        }
    }

    private static void assertDirectSum(Img<DoubleType> ramp, FrameCorrelation actual) {
        assertDirectSum(difference(ramp, 1, 3), difference(ramp, 2, 5), 1, actual);
    }

    private static <T> RandomAccessibleInterval<T> frame(RandomAccessibleInterval<T> ramp, int frame) {
        return Views.hyperSlice(ramp, 2, frame - 1);
    }

    @Test
    void aRampOrItsFourFramesGiveTheDirectSum() {
        Img<DoubleType> ramp = ramp(1);
        assertDirectSum(ramp, FrameCorrelation.ofRamp(ramp, FRAMES, RADIUS));
        assertDirectSum(
                ramp,
                FrameCorrelation.ofFrames(frame(ramp, 1), frame(ramp, 3), frame(ramp, 2), frame(ramp, 5), RADIUS));
    }

    @Test
    void aPairGivesHalfTheDirectSumOfItsDifference() {
        Img<DoubleType> first = ramp(2);
        Img<DoubleType> second = ramp(3);
        assertDirectSum(
                (x, y) -> difference(first, 1, 3).applyAsDouble(x, y)
                        - difference(second, 1, 3).applyAsDouble(x, y),
                (x, y) -> difference(first, 2, 5).applyAsDouble(x, y)
                        - difference(second, 2, 5).applyAsDouble(x, y),
                0.5,
                FrameCorrelation.ofPair(first, second, FRAMES, RADIUS));
    }

    @Test
    void aPixelThatIsNotFiniteInOneFrameIsLeftOutOfAll() {
        Img<DoubleType> ramp = ramp(4);
        ramp.getAt(0, 0, 0).set(Double.NaN);
        ramp.getAt(7, 63, 4).set(Double.POSITIVE_INFINITY);
        ramp.getAt(8, 64, 1).set(Double.NaN);
        ramp.getAt(9, 9, 3).set(Double.NaN); // Frame 4 is not among the four.
        FrameCorrelation correlation = FrameCorrelation.ofRamp(ramp, FRAMES, RADIUS);
        assertEquals(WIDTH * HEIGHT - 3, correlation.pairs(0, 0));
        assertDirectSum(ramp, correlation);
    }

    @Test
    void typeContainerAndOriginDoNotMatter() {
        Img<DoubleType> ramp = ramp(5);
        Img<UnsignedShortType> cells = new CellImgFactory<>(new UnsignedShortType(), 7).create(ramp);
        RealTypeConverters.copyFromTo(ramp, cells);
        assertDirectSum(ramp, FrameCorrelation.ofRamp(Views.translate(cells, -9, 40, 3), FRAMES, RADIUS));
    }

    @Test
    void theLagPointsFromTheFirstDifferenceToTheSecond() {
        RandomAccessibleInterval<DoubleType> noise = frame(ramp(6), 1);
        RandomAccessibleInterval<DoubleType> moved =
                Views.interval(Views.translate(Views.extendPeriodic(noise), 2, -1), noise);
        Img<DoubleType> zero = ArrayImgs.doubles(WIDTH, HEIGHT);
        FrameCorrelation correlation = FrameCorrelation.ofFrames(noise, zero, moved, zero, RADIUS);
        // The variance is 100², and N pairs know it to √(2/N) of that.
        double error = 1e4 * Math.sqrt(2.0 / (double) correlation.pairs(2, -1));
        assertEquals(1e4, correlation.at(2, -1), 4 * error);
        assertEquals(0, correlation.at(-2, 1), 4 * error);
    }

    @Test
    void aLagWithoutPairsIsNaN() {
        FrameCorrelation narrow = FrameCorrelation.ofRamp(
                Views.interval(ramp(7), Intervals.createMinSize(0, 0, 0, 2, 2, 5)), FRAMES, RADIUS);
        assertEquals(1, narrow.pairs(1, -1));
        assertEquals(Double.NaN, narrow.at(2, 0));
        assertEquals(Double.NaN, narrow.at(0, -3));
        assertThrows(IndexOutOfBoundsException.class, () -> narrow.at(RADIUS + 1, 0));
    }

    @Test
    void badInputIsRefusedWithTheCause() {
        Img<DoubleType> ramp = ramp(8);
        RandomAccessibleInterval<? extends RealType<?>> plane = frame(ramp, 1);
        assertRefused("no frame 0", () -> FrameCorrelation.ofRamp(ramp, new FrameNumbers(0, 1, 2, 3), 1));
        assertRefused("no frame 6", () -> FrameCorrelation.ofRamp(ramp, new FrameNumbers(1, 2, 3, 6), 1));
        assertRefused("radius is -1", () -> FrameCorrelation.ofRamp(ramp, FRAMES, -1));
        assertRefused("radius is 33", () -> FrameCorrelation.ofRamp(ramp, FRAMES, 33));
        assertRefused("x, y and frame", () -> FrameCorrelation.ofRamp(plane, FRAMES, 1));
        assertRefused("axes x and y", () -> FrameCorrelation.ofFrames(plane, plane, plane, ramp, 1));
        assertRefused("differ in size", () -> FrameCorrelation.ofPair(ramp, Views.permute(ramp, 0, 1), FRAMES, 1));
        frame(ramp, 5).forEach(pixel -> pixel.set(Double.NaN));
        assertRefused("Every pixel is NaN", () -> FrameCorrelation.ofRamp(ramp, FRAMES, 1));
    }

    private static void assertRefused(String cause, Executable call) {
        String message = assertThrows(BadInputException.class, call).getMessage();
        assertTrue(message.contains(cause), message);
    }

    @Test
    void anInterruptCancels() {
        Thread.currentThread().interrupt();
        assertThrows(CancellationException.class, () -> FrameCorrelation.ofRamp(ramp(9), FRAMES, 1));
        assertTrue(Thread.interrupted());
    }
}
