package org.flatcorr.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.fit.pooled.Partition;
import org.flatcorr.fit.tiles.TileSelection;
import org.flatcorr.measure.tile.MaskOptions;
import org.flatcorr.measure.tile.Tiling;
import org.flatcorr.option.OptionException;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.Wording;

/** The region and its super-pixels: the user's, checked, or else the whole array in pieces of about 128×128. */
public final class GridChoice {
    /** A smaller super-pixel has too few pairs for the baseline. */
    private static final int SMALLEST = 16;

    private GridChoice() {}

    /** The grid for correlations. */
    public static Grid of(OptionValues values, Ramp flat) {
        return of(values, flat, SMALLEST);
    }

    /** The grid for values that each pixel has by itself, whose super-pixels may be of any size. */
    public static Grid ofAnySize(OptionValues values, Ramp ramp) {
        return of(values, ramp, 1);
    }

    private static Grid of(OptionValues values, Ramp flat, int smallest) {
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
        if (Math.min(region.width() / size.columns(), region.height() / size.rows()) < smallest) {
            throw new OptionException(
                    AnalysisOptions.GRID,
                    Text.format(
                            "A grid of %dx%d cuts the %dx%d pixels of %s into super-pixels of under %s on a side. Use a"
                                    + " coarser grid or a larger region.",
                            size.columns(),
                            size.rows(),
                            region.width(),
                            region.height(),
                            flat.name(),
                            Wording.count(smallest, "pixel")));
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

    /**
     * Where maps may share a parameter: the detector, blocks that halve in size, and the channels; the coarsest first.
     */
    public static List<Partition> partitions(Grid grid, Geometry geometry) {
        List<Partition> partitions = new ArrayList<>(List.of(partition("the detector", grid, superPixel -> 0)));
        for (int side = 2; 2 * side <= Math.max(grid.columns(), grid.rows()); side *= 2) {
            int across = (grid.columns() + side - 1) / side;
            int down = (grid.rows() + side - 1) / side;
            partitions.add(partition(
                    "blocks of " + side + "x" + side + " super-pixels",
                    grid,
                    i -> grid.row(i) * down / grid.rows() * across + grid.column(i) * across / grid.columns()));
        }
        partitions.add(partition("each output channel", grid, superPixel -> channel(grid.cell(superPixel), geometry)));
        return partitions.stream()
                .filter(partition -> partition.groups() < grid.count())
                .sorted(Comparator.comparingLong(Partition::groups))
                .toList();
    }

    /** The output channel at the centre of each tile. */
    static int[] channels(Tiling tiling, Geometry geometry) {
        return tiling.tiles().stream()
                .mapToInt(tile -> channel(tile.region(), geometry))
                .toArray();
    }

    private static Partition partition(String name, Grid grid, IntUnaryOperator group) {
        return new Partition(name, IntStream.range(0, grid.count()).map(group).toArray());
    }

    private static int channel(Region cell, Geometry geometry) {
        int centre =
                geometry.fastAxis() == Geometry.Axis.X ? cell.x() + cell.width() / 2 : cell.y() + cell.height() / 2;
        return (int) geometry.channelStarts().stream()
                .filter(start -> start <= centre)
                .count();
    }
}
