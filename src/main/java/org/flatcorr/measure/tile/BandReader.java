package org.flatcorr.measure.tile;

import java.util.List;
import org.flatcorr.base.Workers;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;

/** Reads the rows that some panels share, once for each frame, and deals them out to their {@link Cube}s. */
final class BandReader {
    /** A frame of a band is read in strips of about this size, which stay in the second-level cache. */
    private static final int STRIP_PIXELS = 1 << 17;

    private final Digitizer digitizer;
    private final Cleaning cleaning;
    private final Workers workers;

    /** Each worker's buffers for the rows, which grow as needed. */
    private final short[][] counts;

    private final float[][] floats;

    BandReader(Digitizer digitizer, Cleaning cleaning, Workers workers) {
        this.digitizer = digitizer;
        this.cleaning = cleaning;
        this.workers = workers;
        counts = new short[workers.count()][0];
        floats = new float[workers.count()][0];
    }

    /**
     * Fills each panel's cube with those of {@code frames} that it has planes for, and has it cleaned.
     *
     * @param band its rows are read, and hold all the panels
     */
    void read(Ramp ramp, int[] frames, Region band, List<Panel> panels, List<Cube> cubes) {
        int width = ramp.geometry().width();
        Cleaning.OfBand ofBand = cleaning.start(ramp, frames, band);
        int atOnce = Math.max(1, STRIP_PIXELS / width);
        workers.forEach(frames.length, (k, worker) -> {
            for (int y = band.y(); y < band.yEnd(); y += atOnce) {
                Region strip = new Region(0, y, width, Math.min(atOnce, band.yEnd() - y));
                short[] rows = rows(ramp, frames[k], y, strip.height(), worker);
                for (int p = 0; p < panels.size(); p++) {
                    if (cubes.get(p).has(frames[k])) {
                        panels.get(p).area().gather(rows, strip, cubes.get(p).plane(frames[k]));
                    }
                }
                ofBand.see(k, strip, rows);
            }
        });
        workers.forEach(panels.size(), (p, worker) -> ofBand.clean(panels.get(p), cubes.get(p)));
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
}
