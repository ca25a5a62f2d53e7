package org.flatcorr.analysis;

import java.util.Arrays;
import java.util.List;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.fit.tiles.TileSelection;
import org.flatcorr.measure.tile.MaskOptions;
import org.flatcorr.measure.tile.Tiling;
import org.flatcorr.option.OptionException;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;

/** The region and its super-pixels: the user's, checked, or else the whole array in pieces of about 128×128. */
final class GridChoice {
    /** A smaller super-pixel has too few pairs for the baseline. */
    private static final int SMALLEST = 16;

    private GridChoice() {}

    static Grid of(OptionValues values, Ramp flat) {
        Geometry geometry = flat.geometry();
        Region region = values.find(AnalysisOptions.ROI).orElse(geometry.whole());
        if (region.area() == 0 || !region.intersect(geometry.whole()).equals(region)) {
            throw new OptionException(
                    AnalysisOptions.ROI,
                    Text.format(
                            "Option roi is %s, which is empty or not inside the %dx%d pixels of %s. Give x,y,width,height, from 0.",
                            values.texts(AnalysisOptions.ROI).get(0),
                            geometry.width(),
                            geometry.height(),
                            flat.name()));
        }
        if (region.intersect(geometry.active()).area() == 0) {
            throw new InputException(
                    "The region to analyse in " + flat.name() + " has only reference pixels. Check roi and border.");
        }
        AnalysisOptions.GridSize size = values.find(AnalysisOptions.GRID)
                .orElse(new AnalysisOptions.GridSize(Tiling.pieces(region.width()), Tiling.pieces(region.height())));
        if (Math.min(region.width() / size.columns(), region.height() / size.rows()) < SMALLEST) {
            throw new OptionException(
                    AnalysisOptions.GRID,
                    Text.format(
                            "A grid of %dx%d cuts the %dx%d pixels of %s into super-pixels of under %d pixels on a side. Use a"
                                    + " coarser grid or a larger region.",
                            size.columns(), size.rows(), region.width(), region.height(), flat.name(), SMALLEST));
        }
        for (AnalysisOptions.Cell cell : values.all(AnalysisOptions.DROP)) {
            if (cell.column() >= size.columns() || cell.row() >= size.rows()) {
                throw new OptionException(
                        AnalysisOptions.DROP,
                        Text.format(
                                "Option drop names super-pixel %d,%d, outside the grid of %dx%d. Count columns and rows from 0.",
                                cell.column(), cell.row(), size.columns(), size.rows()));
            }
        }
        return new Grid(region, size.columns(), size.rows());
    }

    /** A grid's tiles, with the super-pixels that the user dropped. */
    static TileSelection.Layout layout(OptionValues values, Grid grid, Tiling tiling, Geometry geometry) {
        long[] active = new long[grid.count()];
        Arrays.setAll(
                active, index -> grid.cell(index).intersect(geometry.active()).area());
        List<Integer> dropped = values.all(AnalysisOptions.DROP).stream()
                .map(cell -> cell.row() * grid.columns() + cell.column())
                .toList();
        return new TileSelection.Layout(tiling.tiles(), active, values.get(MaskOptions.MIN_USABLE), dropped);
    }
}
