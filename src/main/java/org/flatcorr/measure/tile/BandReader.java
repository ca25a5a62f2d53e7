package org.flatcorr.measure.tile;

import java.util.List;
import org.flatcorr.base.Workers;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;

/** Reads the rows that some tiles share, once for each frame, and deals them out. */
public final class BandReader {
    private final Geometry geometry;
    private final Digitizer digitizer;
    private final ReferencePixels references;
    private final Workers workers;
    private final short[][] counts;
    private final float[][] floats;

    public BandReader(Geometry geometry, Digitizer digitizer, ReferencePixels references, Workers workers) {
        this.geometry = geometry;
        this.digitizer = digitizer;
        this.references = references;
        this.workers = workers;
        counts = new short[workers.count()][0];
        floats = new float[workers.count()][0];
    }

    /** Fills {@code frames} of each tile's cube. */
    public void read(Ramp ramp, int[] frames, List<Tile> tiles, List<Cube> cubes) {
        Region band = tiles.get(0).region();

        short[][] border = new short[frames.length][];
        workers.forEach(frames.length, (k, worker) -> {
            short[] rows = rows(ramp, frames[k], band.y(), band.height(), worker);
            deal(rows, frames[k], tiles, cubes);
            border[k] = references.rows().length > 0 ? endRows(ramp, frames[k], worker) : sides(rows, band.height());
        });
        if (references.exist()) {
            workers.forEach(frames.length, (k, worker) -> setLevels(border[k], border[0], frames[k], tiles, cubes));
        }
    }

    private void deal(short[] rows, int frame, List<Tile> tiles, List<Cube> cubes) {
        for (int t = 0; t < tiles.size(); t++) {
            tiles.get(t).gather(rows, geometry.width(), cubes.get(t).planes()[frame]);
        }
    }

    private void setLevels(short[] border, short[] origin, int frame, List<Tile> tiles, List<Cube> cubes) {
        int depth = references.rows().length;
        double shared = depth > 0 ? 0 : ReferencePixels.level(border, origin, 0, border.length);
        for (int t = 0; t < tiles.size(); t++) {
            Region region = tiles.get(t).region();
            cubes.get(t).reference()[frame] = depth > 0
                    ? ReferencePixels.level(border, origin, region.x() * depth, region.xEnd() * depth)
                    : shared;
        }
    }

    private short[] rows(Ramp ramp, int frame, int y, int height, int worker) {
        int n = height * geometry.width();
        if (counts[worker].length < n) {
            counts[worker] = new short[n];
        }
        if (floats[worker].length < n && !digitizer.passes(ramp)) {
            floats[worker] = new float[n];
        }
        digitizer.read(ramp, frame, y, height, counts[worker], floats[worker]);
        return counts[worker];
    }

    private short[] sides(short[] rows, int height) {
        int[] columns = references.columns();
        short[] pixels = new short[height * columns.length];
        for (int y = 0, i = 0; y < height; y++) {
            for (int x : columns) {
                pixels[i++] = rows[y * geometry.width() + x];
            }
        }
        return pixels;
    }

    /** The reference rows, column after column. */
    private short[] endRows(Ramp ramp, int frame, int worker) {
        int[] ys = references.rows();
        short[] pixels = new short[ys.length * geometry.width()];
        for (int r = 0; r < ys.length; r++) {
            short[] row = rows(ramp, frame, ys[r], 1, worker);
            for (int x = 0; x < geometry.width(); x++) {
                pixels[x * ys.length + r] = row[x];
            }
        }
        return pixels;
    }
}
