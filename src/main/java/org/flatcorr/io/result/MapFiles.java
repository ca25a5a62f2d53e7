package org.flatcorr.io.result;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.OptionalInt;
import org.flatcorr.io.read.fits.FitsDoubles;
import org.flatcorr.io.write.FitsCards;
import org.flatcorr.io.write.FitsWriter;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantity;

/** {@code maps.fits} and the sections' cubes: images with a pixel for each super-pixel, at full precision. */
final class MapFiles {
    private MapFiles() {}

    static void write(Result result, Path folder) throws IOException {
        Grid grid = result.grid();
        try (FitsWriter fits = new FitsWriter(folder.resolve(ResultFolder.MAPS))) {
            long extensions = result.columns().stream()
                    .mapToInt(column -> (column.hasMap() ? 1 : 0) + (column.hasErrors() ? 1 : 0))
                    .sum();
            fits.beginEmpty(describe(result)
                    .integer("NEXTEND", extensions, "one for each quantity, and KEY_err for its error"));
            for (Column column : result.columns()) {
                Quantity quantity = column.quantity();
                if (column.hasMap()) {
                    writeMap(fits, grid, quantity.key(), quantity, column.values());
                }
                if (column.hasErrors()) {
                    writeMap(fits, grid, quantity.key() + SuperPixelTable.ERROR_SUFFIX, quantity, column.errors());
                }
            }
        }
    }

    /** Every map, by the name of its extension. */
    static Map<String, double[]> readMaps(Path file, Grid grid) throws IOException {
        Map<String, double[]> maps = FitsDoubles.read(file);
        for (Map.Entry<String, double[]> map : maps.entrySet()) {
            if (map.getValue().length != grid.count()) {
                throw new IOException("the map " + map.getKey() + " is not of the grid's size");
            }
        }
        return maps;
    }

    /** What {@link #writeCube} wrote, by super-pixel and then by frame. */
    static double[][] readCube(Path file, Grid grid) throws IOException {
        double[] cube = FitsDoubles.read(file).get(stem(file));
        if (cube == null || cube.length % grid.count() != 0) {
            throw new IOException("it has no cube of the grid's size");
        }
        double[][] ramps = new double[grid.count()][cube.length / grid.count()];
        for (int i = 0; i < cube.length; i++) {
            ramps[i % grid.count()][i / grid.count()] = cube[i];
        }
        return ramps;
    }

    private static void writeMap(FitsWriter fits, Grid grid, String name, Quantity quantity, double[] values)
            throws IOException {
        FitsCards cards = new FitsCards().text("EXTNAME", name, "").text("BUNIT", quantity.unit(), "");
        fits.begin(-64, cards.comment(quantity.description()), grid.columns(), grid.rows());
        fits.write(values, values.length);
    }

    /** Writes values in DN, given by super-pixel and then by frame. */
    static void writeCube(Result result, Path file, String description, OptionalInt firstFrame, double[][] values)
            throws IOException {
        Grid grid = result.grid();
        int frames = values[0].length;
        try (FitsWriter fits = new FitsWriter(file)) {
            FitsCards cards = describe(result).text("EXTNAME", stem(file), "").text("BUNIT", "DN", description);
            firstFrame.ifPresent(first -> cards.integer("FRAME1", first, "frame of the first plane, from 1"));
            fits.begin(-64, cards, grid.columns(), grid.rows(), frames);
            double[] plane = new double[grid.count()];
            for (int frame = 0; frame < frames; frame++) {
                for (int i = 0; i < plane.length; i++) {
                    plane[i] = values[i][frame];
                }
                fits.write(plane, plane.length);
            }
        }
    }

    private static String stem(Path file) {
        return file.getFileName().toString().replace(".fits", "");
    }

    private static FitsCards describe(Result result) {
        Region region = result.grid().region();
        return new FitsCards()
                .text("CREATOR", "FlatCorr " + result.provenance().programVersion(), "")
                .text("DETECTOR", result.provenance().detector(), "")
                .integer("GRIDX", region.x(), "first column of the gridded region, from 0")
                .integer("GRIDY", region.y(), "first row of the gridded region, from 0")
                .integer("GRIDW", region.width(), "its width in pixels")
                .integer("GRIDH", region.height(), "its height in pixels")
                .comment("A pixel is a super-pixel, oriented as the input files are. NaN marks a rejected one.");
    }
}
