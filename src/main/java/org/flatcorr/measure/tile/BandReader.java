package org.flatcorr.measure.tile;

import java.util.List;
import org.flatcorr.base.Workers;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;

/**
 * Reads the rows that some tiles share, once for each frame, and deals them out to the tiles' {@link Cube}s. It also
 * takes the level of the {@link ReferencePixels} beside each tile.
 */
public final class BandReader {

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

    /** Fills {@code frames} of each tile's cube. Reference levels are counted from the first of these frames. */
    public void read(Ramp ramp, int[] frames, List<Tile> tiles, List<Cube> cubes) {
        Region band = tiles.get(0).region();
        int width = ramp.geometry().width();

        short[][] border = new short[frames.length][];
        workers.forEach(frames.length, (k, worker) -> {
            short[] rows = rows(ramp, frames[k], band.y(), band.height(), worker);
            deal(rows, width, frames[k], tiles, cubes);
            border[k] =
                    references.rows().length > 0 ? endRows(ramp, frames[k], worker) : sides(rows, width, band.height());
        });
        if (references.exist()) {
            workers.forEach(
                    frames.length, (k, worker) -> setReferenceLevels(border[k], border[0], frames[k], tiles, cubes));
        }
    }

    private void deal(short[] rows, int width, int frame, List<Tile> tiles, List<Cube> cubes) {
        for (int t = 0; t < tiles.size(); t++) {
            tiles.get(t).gather(rows, width, cubes.get(t).plane(frame));
        }
    }

    /**
     * Reference columns give all tiles of a band one reference level. Reference rows give each that of its own columns.
     */
    private void setReferenceLevels(short[] border, short[] origin, int frame, List<Tile> tiles, List<Cube> cubes) {
        int depth = references.rows().length;
        double shared = depth > 0 ? 0 : ReferencePixels.level(border, origin, 0, border.length);
        for (int t = 0; t < tiles.size(); t++) {
            Region region = tiles.get(t).region();
            cubes.get(t).references()[frame] = depth > 0
                    ? ReferencePixels.level(border, origin, region.x() * depth, region.xEnd() * depth)
                    : shared;
        }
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
