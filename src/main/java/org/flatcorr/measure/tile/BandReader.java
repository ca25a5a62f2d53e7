package org.flatcorr.measure.tile;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.flatcorr.base.Workers;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;

/**
 * Reads the rows that some panels share, once for each frame, and deals them out to their {@link Cube}s. It also
 * takes the level of the {@link ReferencePixels} beside each tile.
 */
public final class BandReader {
    /** Some of the reference pixels of a band, which follow each other. */
    private record Stretch(int from, int to) {}

    private final Digitizer digitizer;
    private final ReferencePixels references;
    private final Workers workers;

    /** Each worker's buffers for the rows, which grow as needed. */
    private final short[][] counts;

    private final float[][] floats;

    public BandReader(Digitizer digitizer, ReferencePixels references, Workers workers) {
        this.digitizer = digitizer;
        this.references = references;
        this.workers = workers;
        counts = new short[workers.count()][0];
        floats = new float[workers.count()][0];
    }

    /**
     * Fills each panel's cube with those of {@code frames} that it has planes for. Reference levels are counted from
     * the first of all these frames.
     *
     * @param band its rows are read, and hold all the panels
     */
    public void read(Ramp ramp, int[] frames, Region band, List<Panel> panels, List<Cube> cubes) {
        int width = ramp.geometry().width();

        short[][] border = new short[frames.length][];
        workers.forEach(frames.length, (k, worker) -> {
            short[] rows = rows(ramp, frames[k], band.y(), band.height(), worker);
            for (int p = 0; p < panels.size(); p++) {
                if (cubes.get(p).has(frames[k])) {
                    panels.get(p)
                            .area()
                            .gather(rows, band.y(), width, cubes.get(p).plane(frames[k]));
                }
            }
            border[k] =
                    references.rows().length > 0 ? endRows(ramp, frames[k], worker) : sides(rows, width, band.height());
        });
        if (references.exist()) {
            Map<Stretch, List<double[]>> takers = takers(band, panels, cubes);
            workers.forEach(
                    frames.length,
                    (k, worker) -> takers.forEach((stretch, ofTiles) -> {
                        double level = ReferencePixels.level(border[k], border[0], stretch.from, stretch.to);
                        for (double[] ofTile : ofTiles) {
                            if (frames[k] < ofTile.length) {
                                ofTile[frames[k]] = level;
                            }
                        }
                    }));
        }
    }

    /**
     * For each stretch of the band's reference pixels, the reference levels of the tiles beside it. Reference columns
     * give a tile the level of its own rows, and reference rows that of its own columns.
     */
    private Map<Stretch, List<double[]>> takers(Region band, List<Panel> panels, List<Cube> cubes) {
        int depth = references.rows().length;
        int breadth = references.columns().length;
        Map<Stretch, List<double[]>> takers = new HashMap<>();
        for (int p = 0; p < panels.size(); p++) {
            List<Panel.Placed> members = panels.get(p).members();
            for (int t = 0; t < members.size(); t++) {
                Region region = members.get(t).tile().region();
                Stretch stretch = depth > 0
                        ? new Stretch(region.x() * depth, region.xEnd() * depth)
                        : new Stretch((region.y() - band.y()) * breadth, (region.yEnd() - band.y()) * breadth);
                takers.computeIfAbsent(stretch, key -> new ArrayList<>())
                        .add(cubes.get(p).referencesByTile()[t]);
            }
        }
        return takers;
    }

    /** Whole rows as counts, in the worker's buffer. */
    private short[] rows(Ramp ramp, int frame, int y, int height, int worker) {
        int n = height * ramp.geometry().width();
        if (counts[worker].length < n) {
            counts[worker] = new short[n];
        }
        if (floats[worker].length < n && !digitizer.passes(ramp)) {
            floats[worker] = new float[n];
        }
        digitizer.read(ramp, frame, y, height, counts[worker], floats[worker]);
        return counts[worker];
    }

    /** The reference columns of these rows, row after row. */
    private short[] sides(short[] rows, int width, int height) {
        int[] columns = references.columns();
        short[] pixels = new short[height * columns.length];
        for (int y = 0, i = 0; y < height; y++) {
            for (int x : columns) {
                pixels[i++] = rows[y * width + x];
            }
        }
        return pixels;
    }

    /** The reference rows, column after column. */
    private short[] endRows(Ramp ramp, int frame, int worker) {
        int[] ys = references.rows();
        int width = ramp.geometry().width();
        short[] pixels = new short[ys.length * width];
        for (int r = 0; r < ys.length; r++) {
            short[] row = rows(ramp, frame, ys[r], 1, worker);
            for (int x = 0; x < width; x++) {
                pixels[x * ys.length + r] = row[x];
            }
        }
        return pixels;
    }
}
