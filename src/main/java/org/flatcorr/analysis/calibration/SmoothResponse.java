package org.flatcorr.analysis.calibration;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.flatcorr.ramp.Grid;
import org.flatcorr.result.Result;
import org.flatcorr.stats.Cholesky;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Vectors;

/**
 * Curves that change smoothly over the array: the detector's L(S), plus S·(b·u + c·u·(u − ¾)) with u = S/S_max. The two
 * shapes are orthogonal over the range. Each super-pixel gives b and c by least squares, and each becomes a smooth map.
 */
final class SmoothResponse implements ArrayResponse {
    private static final int NODES = 32;

    /** b and c are rounded to these, so that pixels can share curves. Each moves L by 0.0025% at most. */
    private static final double BEND_STEP = 5e-5;

    private static final double TWIST_STEP = 2e-4;

    /** b and c, in their steps. */
    private record Shape(long bend, long twist) {}

    private final SuperPixelResponse cells;
    private final int width;
    private final PixelMap bends;
    private final PixelMap twists;
    private final Map<Shape, PixelCurve> curves = new ConcurrentHashMap<>();

    SmoothResponse(Result result, SuperPixelResponse cells) {
        this.cells = cells;
        width = result.provenance().geometry().width();
        Estimate unknown = new Estimate(Double.NaN, Double.NaN);
        List<List<Estimate>> terms = IntStream.range(0, result.grid().count())
                .mapToObj(i -> cells.cell(i).map(this::terms).orElse(List.of(unknown, unknown)))
                .toList();
        bends = map(result, terms, 0);
        twists = map(result, terms, 1);
    }

    @Override
    public PixelCurve typical() {
        return cells.typical();
    }

    @Override
    public IntFunction<PixelCurve> row(int y) {
        float[] bend = new float[width];
        float[] twist = new float[width];
        bends.row(y, bend);
        twists.row(y, twist);
        return x -> curves.computeIfAbsent(
                new Shape(Math.round(bend[x] / BEND_STEP), Math.round(twist[x] / TWIST_STEP)), this::curve);
    }

    @Override
    public boolean isMeasured(int x, int y) {
        return cells.isMeasured(x, y);
    }

    @Override
    public boolean sharesCurves() {
        return true;
    }

    @Override
    public Grid sample() {
        return cells.sample();
    }

    private PixelCurve curve(Shape shape) {
        PixelCurve whole = cells.typical();
        return PixelCurve.of(
                signal -> {
                    double[] shapes = shapes(signal / whole.span());
                    return whole.linear().applyAsDouble(signal)
                            + signal * (shape.bend * BEND_STEP * shapes[0] + shape.twist * TWIST_STEP * shapes[1]);
                },
                whole.span());
    }

    /** b and c of a super-pixel, from the range that it shares with the detector. A short one gives large errors. */
    private List<Estimate> terms(PixelCurve own) {
        PixelCurve whole = cells.typical();
        double[][] normal = new double[2][2];
        double[] right = new double[2];
        for (int k = 1; k <= NODES; k++) {
            double signal = Math.min(own.span(), whole.span()) * k / NODES;
            double[] shapes = shapes(signal / whole.span());
            double excess = (own.linear().applyAsDouble(signal) - whole.linear().applyAsDouble(signal)) / signal;
            Vectors.addScaled(right, shapes, excess);
            Vectors.addScaled(normal[0], shapes, shapes[0]);
            Vectors.addScaled(normal[1], shapes, shapes[1]);
        }
        Cholesky solver = new Cholesky(normal);
        double[] values = solver.solve(right);
        double[][] covariance = solver.inverse();
        return List.of(
                new Estimate(values[0], Math.sqrt(covariance[0][0])),
                new Estimate(values[1], Math.sqrt(covariance[1][1])));
    }

    private static double[] shapes(double u) {
        return new double[] {u, u * (u - 0.75)};
    }

    private static PixelMap map(Result result, List<List<Estimate>> terms, int term) {
        return PixelMap.smooth(
                result,
                0,
                terms.stream().mapToDouble(cell -> cell.get(term).value()).toArray(),
                terms.stream().mapToDouble(cell -> cell.get(term).error()).toArray(),
                false);
    }
}
