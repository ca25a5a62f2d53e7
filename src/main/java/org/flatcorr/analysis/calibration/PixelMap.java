package org.flatcorr.analysis.calibration;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.stats.Spread;

/**
 * One quantity of a result at every pixel of the array, in the quantity's unit. The detector-wide value stands in on
 * reference pixels, outside the grid and for a quantity without a map. So it does in a rejected super-pixel, unless a
 * smooth surface spans that. Any number of threads may use it.
 */
public final class PixelMap {
    private final Grid grid;

    /** The pixels that the map describes. */
    private final Region mapped;

    private final double whole;

    /** For each super-pixel; NaN where it has none. */
    private final double[] values;

    private final Optional<SmoothSurface> surface;

    private PixelMap(Result result, double whole, double[] values, Optional<SmoothSurface> surface) {
        grid = result.grid();
        mapped = grid.region().intersect(result.provenance().geometry().active());
        this.whole = whole;
        this.values = values;
        this.surface = surface;
    }

    /** The map of a quantity that the result is known to hold. */
    public static PixelMap of(Result result, Quantity quantity, MapStyle style) {
        Column column = result.column(quantity);
        double whole = column.detector().value();
        double[] values = new double[result.grid().count()];
        Arrays.setAll(values, i -> {
            double value = style == MapStyle.UNIFORM || !column.hasMap() ? whole : column.values()[i];
            boolean possible = Double.isFinite(value) && (value > 0 || !quantity.equals(Quantities.GAIN));
            return result.superPixels().get(i).isGood() && possible ? value : Double.NaN;
        });
        if (style != MapStyle.SMOOTH || !column.hasMap()) {
            return new PixelMap(result, whole, values, Optional.empty());
        }
        boolean known = column.hasErrors()
                && IntStream.range(0, values.length).allMatch(i -> Double.isNaN(values[i]) || column.errors()[i] > 0);
        double[] errors = known
                ? column.errors()
                : result.superPixels().stream()
                        .mapToDouble(cell -> 1 / Math.sqrt((double) Math.max(1, cell.goodPixels())))
                        .toArray();
        return smooth(result, whole, values, errors, known);
    }

    /** A smooth map of any values; see {@link SmoothSurface} for the arguments. */
    static PixelMap smooth(Result result, double whole, double[] values, double[] errors, boolean absolute) {
        Geometry geometry = result.provenance().geometry();
        return new PixelMap(
                result,
                whole,
                values,
                Arrays.stream(values).anyMatch(Double::isFinite)
                        ? Optional.of(new SmoothSurface(result.grid(), geometry, values, errors, absolute))
                        : Optional.empty());
    }

    /** Fills {@code out}, which is as long as the array is wide, with row y in the files' orientation. */
    public void row(int y, float[] out) {
        Arrays.fill(out, (float) whole);
        if (!mapped.contains(mapped.x(), y)) {
            return;
        }
        if (surface.isPresent()) {
            double[] row = surface.get().row(y);
            for (int x = mapped.x(); x < mapped.xEnd(); x++) {
                out[x] = (float) row[x - grid.region().x()];
            }
            return;
        }
        int first = grid.indexAt(grid.region().x(), y);
        for (int i = first; i < first + grid.columns(); i++) {
            Region cell = grid.cell(i).intersect(mapped);
            if (isMeasured(i) && cell.width() > 0) {
                Arrays.fill(out, cell.x(), cell.xEnd(), (float) values[i]);
            }
        }
    }

    /** The typical error of a super-pixel's value of a quantity that has a map, as a fraction of the detector's value. */
    public static double relativeNoise(Result result, Quantity quantity) {
        Column column = result.column(quantity);
        // The paper's fits have no error map. Their detector-wide error comes from the map's scatter.
        double error = column.hasErrors()
                ? Spread.ofFinite(column.errors()).median()
                : column.detector().error() * Math.sqrt(result.goodSuperPixels());
        return error / column.detector().value();
    }

    /** Whether a super-pixel has a value of its own. */
    public boolean isMeasured(int superPixel) {
        return !Double.isNaN(values[superPixel]);
    }

    /** Whether it is a smooth map with steps at the edges of the output channels. */
    public boolean hasSteps() {
        return surface.filter(SmoothSurface::hasSteps).isPresent();
    }

    /** The map's mean over each super-pixel. */
    public double[] atSuperPixels() {
        return surface.map(SmoothSurface::atSuperPixels)
                .orElseGet(() -> Arrays.stream(values)
                        .map(value -> Double.isNaN(value) ? whole : value)
                        .toArray());
    }
}
