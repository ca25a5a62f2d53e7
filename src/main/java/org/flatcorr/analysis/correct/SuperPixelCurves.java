package org.flatcorr.analysis.correct;

import java.util.Optional;
import java.util.stream.IntStream;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.InvertibleResponse;
import org.flatcorr.result.Result;
import org.flatcorr.result.section.ResponseCurve;

/** The response curves of a characterization: one for each super-pixel, as a table of the signal since the reset. */
final class SuperPixelCurves implements Linearizer {
    /** Straight lines between so many points follow a real curve to 0.05 DN. */
    private static final int INTERVALS = 512;

    /** {@code linear} holds the linear signal at even steps from 0 to {@code top}. It goes on straight at both ends. */
    private record CurveTable(float top, float[] linear) {
        static CurveTable of(InvertibleResponse curve) {
            double top = REACH * curve.signalMax();
            float[] linear = new float[INTERVALS + 1];
            for (int i = 1; i <= INTERVALS; i++) {
                linear[i] = (float) curve.linear(top * i / INTERVALS);
            }
            return new CurveTable((float) top, linear);
        }
    }

    private final Grid grid;
    private final Region active;
    private final CurveTable whole;
    private final CurveTable[] tables;

    /** With {@code uniform}, and wherever a super-pixel has no curve, the detector's curve stands in. */
    SuperPixelCurves(Result result, boolean uniform) {
        grid = result.grid();
        active = result.provenance().geometry().active();
        whole = CurveTable.of(ResponseCurve.ofDetector(result));
        tables = IntStream.range(0, grid.count())
                .mapToObj(i -> Optional.of(i)
                        .filter(index ->
                                !uniform && result.superPixels().get(index).isGood())
                        .map(index -> ResponseCurve.ofSuperPixel(result, index))
                        .filter(InvertibleResponse::isInvertible)
                        .map(CurveTable::of)
                        .orElse(whole))
                .toArray(CurveTable[]::new);
    }

    @Override
    public RowCurves row(int y, float[] zero) {
        return (raw, out) -> linearize(y, raw, zero, out);
    }

    private void linearize(int y, float[] raw, float[] zero, float[] out) {
        for (int from = 0, to; from < raw.length; from = to) {
            to = runEnd(from, y);
            CurveTable table = tableAt(from, y);
            float scale = INTERVALS / table.top;
            float[] linear = table.linear;
            for (int x = from; x < to; x++) {
                float place = (raw[x] - zero[x]) * scale;
                int i = Math.max(0, Math.min(INTERVALS - 1, (int) place));
                out[x] = linear[i] + (place - i) * (linear[i + 1] - linear[i]);
            }
        }
    }

    @Override
    public float[] limits(int y, float[] zero) {
        float[] out = new float[zero.length];
        for (int from = 0, to; from < zero.length; from = to) {
            to = runEnd(from, y);
            float top = tableAt(from, y).top;
            for (int x = from; x < to; x++) {
                out[x] = zero[x] + top;
            }
        }
        return out;
    }

    private CurveTable tableAt(int column, int y) {
        int x = active.x() + column;
        return grid.region().contains(x, y) ? tables[grid.indexAt(x, y)] : whole;
    }

    /** The column past the last one that shares the table of {@code column}. */
    private int runEnd(int column, int y) {
        int x = active.x() + column;
        Region region = grid.region();
        int end = region.contains(x, y)
                ? grid.cell(grid.indexAt(x, y)).xEnd()
                : x < region.x() ? region.x() : active.xEnd();
        return Math.min(end, active.xEnd()) - active.x();
    }
}
