package org.flatcorr.measure.linearity;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.flatcorr.measure.tile.StripReader;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Region;
import org.flatcorr.stats.Spread;
import org.flatcorr.stats.Vectors;

/**
 * Reads whole rows of a flat as a {@link RampBlock}. An instance is for one thread, and each block lasts until the next is
 * read.
 *
 * <p>The drift of the bias is one level for each frame of a block: that of the reference pixels at the ends of its rows, or
 * else that of the array's first or last row. Its noise matters little, since no pixel is compared with another.
 */
public final class BlockReader {
    /** Clipping here stops hot and telegraphing reference pixels. */
    private static final double CLIP_SIGMA = 5;

    private final StripReader reader = StripReader.keepingLimits();
    private final Geometry geometry;
    private final boolean referenced;

    /** The reference columns, without the one that touches the light if there are others: IPC may reach it. */
    private final int[] columns;

    private float[][] planes = new float[0][0];

    /** Reference pixels are used if they are {@code wanted}. */
    public BlockReader(Geometry geometry, boolean wanted) {
        this.geometry = geometry;
        Region active = geometry.active();
        referenced = wanted && !active.equals(geometry.whole());
        int end = active.xEnd();
        columns = IntStream.concat(
                        IntStream.range(0, active.x() > 1 ? active.x() - 1 : active.x()),
                        IntStream.range(geometry.width() - end > 1 ? end + 1 : end, geometry.width()))
                .toArray();
    }

    /** Reads {@code rows}, which must be as wide as the array. */
    public RampBlock read(ChosenFrames flat, Region rows) {
        int[] frames = flat.frames();
        int size = (int) rows.area();
        if (planes.length < frames.length || planes[0].length < size) {
            planes = new float[frames.length][size];
        }
        for (int j = 0; j < frames.length; j++) {
            reader.read(flat.ramp(), frames[j], rows, planes[j]);
        }
        double[] drift = new double[frames.length];
        if (referenced) {
            double[] before = references(flat, 0, rows);
            for (int j = 1; j < frames.length; j++) {
                double[] now = references(flat, j, rows);
                drift[j] = drift[j - 1] + meanChange(before, now);
                before = now;
            }
        }
        float ceiling = flat.ramp().polarity() == Polarity.ASCENDING ? RampBlock.FULL_SCALE : 0;
        return new RampBlock(flat.times(), flat.rate(), planes, drift, ceiling);
    }

    private double[] references(ChosenFrames flat, int place, Region rows) {
        int width = geometry.width();
        double[] values = new double[columns.length > 0 ? columns.length * rows.height() : width];
        if (columns.length > 0) {
            Arrays.setAll(values, i -> planes[place][i / columns.length * width + columns[i % columns.length]]);
        } else {
            float[] row = new float[width];
            int y = geometry.active().y() > 0 ? 0 : geometry.height() - 1;
            reader.read(flat.ramp(), flat.frames()[place], new Region(0, y, width, 1), row);
            Arrays.setAll(values, x -> row[x]);
        }
        return values;
    }

    /** The clipped mean change; 0 if no pixel is defined. */
    private static double meanChange(double[] before, double[] now) {
        double[] changes = now.clone();
        Vectors.addScaled(changes, before, -1);
        Spread spread = Spread.ofFinite(changes);
        double sum = 0;
        int count = 0;
        for (double change : changes) {
            if (Math.abs(change - spread.median()) <= CLIP_SIGMA * spread.sigma() + 1) {
                sum += change;
                count++;
            }
        }
        return count == 0 ? 0 : sum / count;
    }
}
