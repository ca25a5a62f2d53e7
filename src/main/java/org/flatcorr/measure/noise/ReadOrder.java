package org.flatcorr.measure.noise;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.measure.bias.ReferencePixels;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Region;

/**
 * An array as it is read: all channels at once, a line along the fast axis at a time. A line is a row of the file if the
 * fast axis is x, and else a column. A segment is one channel's part of one line.
 */
public final class ReadOrder {
    /** A shorter segment cannot tell what its pixels share from their own noise. */
    public static final int SHORTEST = 8;

    private final Geometry geometry;
    private final int[] edges;
    private final int[] channelAt;
    private final int width;

    public ReadOrder(Geometry geometry) {
        this.geometry = geometry;
        edges = ReferencePixels.of(geometry, false).channelEdges();
        channelAt = new int[edges[channels()]];
        for (int channel = 0; channel < channels(); channel++) {
            Arrays.fill(channelAt, start(channel), end(channel), channel);
        }
        width = IntStream.range(0, channels()).map(c -> end(c) - start(c)).min().orElseThrow();
    }

    Geometry geometry() {
        return geometry;
    }

    boolean isAlongX() {
        return geometry.fastAxis() == Geometry.Axis.X;
    }

    public int channels() {
        return edges.length - 1;
    }

    public int lines() {
        return isAlongX() ? geometry.height() : geometry.width();
    }

    /** The pixels in a segment of the narrowest channel. */
    public int width() {
        return width;
    }

    /** Whether each segment's level is measured and taken out. */
    public boolean hasLevels() {
        return width >= SHORTEST;
    }

    /** The share of its white variance that a pixel keeps when its segment's level is taken out. */
    public double keptVariance() {
        return hasLevels() ? 1 - 1.0 / width : 1;
    }

    public int channel(int x, int y) {
        return channelAt[isAlongX() ? x : y];
    }

    /** A pixel's place in its segment, from 0 and under {@link #width}. */
    public int place(int x, int y) {
        int along = isAlongX() ? x : y;
        return Math.min(width - 1, along - edges[channelAt[along]]);
    }

    int channelAt(int place) {
        return channelAt[place];
    }

    int start(int channel) {
        return edges[channel];
    }

    int end(int channel) {
        return edges[channel + 1];
    }

    /** The first line with light-sensitive pixels. */
    int firstLine() {
        return isAlongX() ? geometry.active().y() : geometry.active().x();
    }

    /** The number of lines with light-sensitive pixels. */
    public int activeLines() {
        return isAlongX() ? geometry.active().height() : geometry.active().width();
    }

    /** The pixels at either end of a segment that its spectrum leaves out, since they may be reference pixels. */
    int margin() {
        Region active = geometry.active();
        int border = isAlongX()
                ? Math.max(active.x(), geometry.width() - active.xEnd())
                : Math.max(active.y(), geometry.height() - active.yEnd());
        return Math.min(border, (width - SHORTEST) / 4);
    }

    /** The pixels of a segment that its spectrum uses. */
    public int innerWidth() {
        return width - 2 * margin();
    }

    /** The array in bands of whole rows, of about so many pixels. */
    List<Region> bands(int pixels) {
        int rows = Math.max(1, pixels / geometry.width());
        return IntStream.iterate(0, y -> y < geometry.height(), y -> y + rows)
                .mapToObj(y -> new Region(0, y, geometry.width(), Math.min(rows, geometry.height() - y)))
                .toList();
    }

    /** The same, but larger if it takes that to hold whole segments. */
    List<Region> bandsOfSegments(int pixels) {
        return isAlongX()
                ? bands(pixels)
                : IntStream.range(0, channels())
                        .mapToObj(c -> new Region(0, start(c), geometry.width(), end(c) - start(c)))
                        .toList();
    }

    /** Gives each pixel of row {@code y} the value of its segment, from {@code values} by channel and then by line. */
    void spread(float[][] values, int y, float[] row) {
        if (isAlongX()) {
            for (int channel = 0; channel < values.length; channel++) {
                Arrays.fill(row, start(channel), end(channel), values[channel][y]);
            }
        } else {
            System.arraycopy(values[channelAt[y]], 0, row, 0, geometry.width());
        }
    }
}
