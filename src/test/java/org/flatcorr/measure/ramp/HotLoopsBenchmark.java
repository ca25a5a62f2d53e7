package org.flatcorr.measure.ramp;

import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.flatcorr.measure.paper.DifferenceImage;
import org.flatcorr.measure.paper.UsablePixels;
import org.flatcorr.measure.simd.Correlator;
import org.flatcorr.measure.simd.FrameSums;
import org.flatcorr.measure.simd.LagTable;
import org.flatcorr.measure.simd.Residual;
import org.flatcorr.measure.simd.SplitCorrelator;
import org.flatcorr.measure.simd.Widening;
import org.flatcorr.measure.tile.Panel;
import org.flatcorr.measure.tile.Tile;
import org.flatcorr.measure.tile.Tiling;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Region;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The hot loops on one 128×128 tile in cache, in nanoseconds per pixel. docs/speed.md says how to run them. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(128 * 128)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@org.openjdk.jmh.annotations.Measurement(iterations = 3, time = 1)
public class HotLoopsBenchmark {
    private final Region region = new Region(128, 128, 128, 128);
    private final Geometry geometry = Geometry.of(4096, 4096, 4, Geometry.Axis.X, 32);
    private final Tile tile = new Tile(region, 0, geometry);
    private final int size = tile.size();
    private final Correlator correlator = new Correlator(tile.layout(), new Correlator.Workspace(size));
    private final SplitCorrelator split = new SplitCorrelator(
            Tiling.of(new Grid(region, 4, 4), geometry).panels().get(0).parts(), new Correlator.Workspace(size));
    private JumpFinder jumps;
    private final DifferenceImage.Buffer buffer = new DifferenceImage.Buffer(size);
    private final UsablePixels pixels;
    private final FrameSums sums = new FrameSums(1, size);
    private final Widening scratch = new Widening(size);
    private final Residual step = new Residual(size);
    private final Residual other = new Residual(size);
    private final short[] early = new short[size];
    private final short[] late = new short[size];
    private final short[] mask = new short[size];
    private final short[] out = new short[size];

    public HotLoopsBenchmark() {
        Random random = new Random(1);
        for (int i = 0; i < size; i++) {
            late[i] = (short) (700 + 26 * random.nextGaussian());
        }
        sums.start(1, late, tile.length());
        tile.mask(region, PixelMask.NONE, mask);

        jumps = new JumpFinder(Panel.of(0, tile), mask, mask.clone(), 5, new ContrastWorkspace(2, size));
        jumps.step(late, early, step);
        pixels = UsablePixels.of(tile, mask, correlator.count(mask));
    }

    @Benchmark
    public long[] sumAndSquares() {
        return correlator.sumAndSquares(step, mask);
    }

    @Benchmark
    public double[] kernelWithBaseline() {
        other.forgetBox();
        return LagTable.of(correlator, step, other);
    }

    @Benchmark
    public long[] productSplitAmongSixteenTiles() {
        return split.product(step, step);
    }

    @Benchmark
    public int stepWithJumpSearch() {
        return jumps.step(late, early, step)[0].high();
    }

    @Benchmark
    public short contrastAndSum() {
        sums.contrast(1, late, 30_000, out, tile.length(), scratch);
        sums.add(1, late, tile.length(), scratch);
        return out[100];
    }

    @Benchmark
    public double differenceAndQuantile() {
        return buffer.take(late, early, pixels).quantile(0.75);
    }

    @Benchmark
    public double differenceAndClip() {
        return buffer.take(late, early, pixels).clip(0.01).variance();
    }
}
