package org.flatcorr.analysis.calibration;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.flatcorr.base.InputException;
import org.flatcorr.ramp.Grid;
import org.flatcorr.result.InvertibleResponse;
import org.flatcorr.result.Result;
import org.flatcorr.result.section.ResponseCurve;

/** Gives each pixel the curve of its super-pixel, or the detector's. */
final class SuperPixelResponse implements ArrayResponse {
    private final Grid grid;
    private final PixelCurve whole;
    private final List<Optional<PixelCurve>> cells;

    SuperPixelResponse(Result result, boolean uniform) {
        grid = result.grid();
        whole = usable(ResponseCurve.ofDetector(result))
                .orElseThrow(() -> new InputException("The result's non-linearity curve does not rise all through its"
                        + " range, so it cannot be inverted. Characterize again with frames that end before saturation."));
        cells = IntStream.range(0, grid.count())
                .mapToObj(i -> !result.superPixels().get(i).isGood()
                        ? Optional.<PixelCurve>empty()
                        : uniform ? Optional.of(whole) : usable(ResponseCurve.ofSuperPixel(result, i)))
                .toList();
    }

    /** The curve of a super-pixel, if it has one. */
    Optional<PixelCurve> cell(int index) {
        return cells.get(index);
    }

    @Override
    public PixelCurve typical() {
        return whole;
    }

    @Override
    public IntFunction<PixelCurve> row(int y) {
        return x -> at(x, y).orElse(whole);
    }

    @Override
    public boolean isMeasured(int x, int y) {
        return at(x, y).isPresent();
    }

    @Override
    public boolean sharesCurves() {
        return true;
    }

    @Override
    public Grid sample() {
        return grid;
    }

    private Optional<PixelCurve> at(int x, int y) {
        return grid.region().contains(x, y) ? cells.get(grid.indexAt(x, y)) : Optional.empty();
    }

    private static Optional<PixelCurve> usable(InvertibleResponse curve) {
        return curve.isInvertible() ? Optional.of(PixelCurve.of(curve::linear, curve.signalMax())) : Optional.empty();
    }
}
