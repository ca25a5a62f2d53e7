package org.flatcorr.measure.tile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.measure.simd.PlaneLayout;
import org.flatcorr.measure.simd.PlaneParts;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Region;

/**
 * A super-pixel, or a piece of a large one, and where its pixels lie in a plane (see {@link PlaneLayout}).
 *
 * <p>The plane is in readout order: dx runs along the fast axis, whichever axis of the file that is. Each output
 * channel's run of pixels has its own gap in front, so that no pair of pixels straddles the edge of a channel.
 */
public final class Tile {
    /**
     * One output channel's pixels in each line.
     *
     * @param cell where they start in a line of the plane
     * @param position where they start along the fast axis of the array
     */
    public record ChannelRun(int cell, int position, int length) {}

    /** A narrower channel has too few pairs for a baseline, so its boundaries are ignored. */
    private static final int MIN_CHANNEL = 16;

    private final Region region;
    private final int superPixel;
    private final boolean transposed;

    /**
     * Where each channel's run of pixels starts along a line, counted from the tile's edge, and then the line's length.
     */
    private final int[] runEdges;

    private final int lines;
    private final int stride;
    private final PlaneLayout layout;

    public Tile(Region region, int superPixel, Geometry geometry) {
        this(region, superPixel, geometry, false);
    }

    private Tile(Region region, int superPixel, Geometry geometry, boolean evenStride) {
        this.region = region;
        this.superPixel = superPixel;
        transposed = geometry.fastAxis() == Geometry.Axis.Y;
        int start = transposed ? region.y() : region.x();
        int span = transposed ? region.height() : region.width();
        boolean split = (transposed ? geometry.height() : geometry.width()) / geometry.channels() >= MIN_CHANNEL;
        List<Integer> edges = new ArrayList<>(List.of(0));
        for (int channel : geometry.channelStarts()) {
            if (split && channel > start && channel < start + span) {
                edges.add(channel - start);
            }
        }
        runEdges = new int[edges.size() + 1];
        Arrays.setAll(runEdges, i -> i < edges.size() ? edges.get(i) : span);
        lines = transposed ? region.width() : region.height();
        stride = span + PlaneLayout.GAP * edges.size() + (evenStride ? span % 2 : 0);
        layout = new PlaneLayout(stride, lines);
    }

    /** A tile whose plane can be cut into {@link PlaneParts}. Its lines may end with one unused cell. */
    static Tile withEvenStride(Region region, int superPixel, Geometry geometry) {
        return new Tile(region, superPixel, geometry, true);
    }

    public Region region() {
        return region;
    }

    /** The index in the grid of the super-pixel that this tile is part of. */
    public int superPixel() {
        return superPixel;
    }

    /** The first line along the slow axis. Tiles that share it are read out together, and share reference pixels. */
    public int firstLine() {
        return transposed ? region.x() : region.y();
    }

    public PlaneLayout layout() {
        return layout;
    }

    public List<ChannelRun> runs() {
        int start = transposed ? region.y() : region.x();
        return IntStream.range(0, runEdges.length - 1)
                .mapToObj(run -> new ChannelRun(
                        runEdges[run] + PlaneLayout.GAP * (run + 1),
                        start + runEdges[run],
                        runEdges[run + 1] - runEdges[run]))
                .toList();
    }

    /** The place y·width + x, in an array of this width, of the pixel in a cell of the plane. */
    public int pixel(int cell, int width) {
        int run = 0;
        while (cell % stride >= runEdges[run + 1] + PlaneLayout.GAP * (run + 1)) {
            run++;
        }
        int along = cell % stride - PlaneLayout.GAP * (run + 1);
        int line = cell / stride;
        return (region.y() + (transposed ? along : line)) * width + region.x() + (transposed ? line : along);
    }

    /** The cells up to the last pixel. */
    public int length() {
        return layout.length();
    }

    /** The cells that an array needs, with room for the longest lag. */
    public int size() {
        return layout.size();
    }

    /** The cell of each line at which a tile inside this one starts. */
    int firstCellOf(Tile inner) {
        return cellOf(transposed ? inner.region.y() - region.y() : inner.region.x() - region.x());
    }

    /** Copies the tile's pixels out of a strip of whole {@code rows} of the file. */
    void gather(short[] rows, Region strip, short[] plane) {
        for (int y = Math.max(strip.y(), region.y()); y < Math.min(strip.yEnd(), region.yEnd()); y++) {
            int origin = (y - strip.y()) * strip.width() + region.x();
            if (transposed) {
                int cell = cellOf(y - region.y());
                for (int line = 0; line < lines; line++) {
                    plane[line * stride + cell] = rows[origin + line];
                }
                continue;
            }
            for (int run = 0; run + 1 < runEdges.length; run++) {
                int from = runEdges[run];
                int cell = (y - region.y()) * stride + PlaneLayout.GAP * (run + 1) + from;
                System.arraycopy(rows, origin + from, plane, cell, runEdges[run + 1] - from);
            }
        }
    }

    /** The cell of a line that holds the pixel so far along it. */
    private int cellOf(int along) {
        int run = 0;
        while (along >= runEdges[run + 1]) {
            run++;
        }
        return along + PlaneLayout.GAP * (run + 1);
    }

    /** Makes the mask of the pixels that lie in {@code wanted} and are not bad: −1 for those, and 0 elsewhere. */
    public void mask(Region wanted, PixelMask bad, short[] mask) {
        Arrays.fill(mask, (short) 0);
        Region part = region.intersect(wanted);
        int left = part.x() - region.x();
        int top = part.y() - region.y();
        Region local = transposed
                ? new Region(top, left, part.height(), part.width())
                : new Region(left, top, part.width(), part.height());
        for (int line = local.y(); line < local.yEnd(); line++) {
            for (int run = 0; run + 1 < runEdges.length; run++) {
                int from = Math.max(runEdges[run], local.x());
                int to = Math.max(from, Math.min(runEdges[run + 1], local.xEnd()));
                int base = line * stride + PlaneLayout.GAP * (run + 1);
                Arrays.fill(mask, base + from, base + to, (short) -1);
            }
        }
        int end = part.xEnd();
        for (int y = part.y(); y < part.yEnd(); y++) {
            for (int x = bad.nextBad(part.x(), y, end); x < end; x = bad.nextBad(x + 1, y, end)) {
                int line = transposed ? x - region.x() : y - region.y();
                mask[line * stride + cellOf(transposed ? y - region.y() : x - region.x())] = 0;
            }
        }
    }

    /** Takes a pixel and its eight neighbours out of a mask. */
    public void maskAround(int index, short[] mask) {
        for (int centre = index - stride; centre <= index + stride; centre += stride) {
            if (centre > 0) {
                mask[centre - 1] = 0;
                mask[centre] = 0;
                mask[centre + 1] = 0;
            }
        }
    }

    /** The places in a plane of up to {@code most} pixels of a mask, spread over the tile. */
    public int[] sample(short[] mask, int most) {
        return PlaneParts.whole(layout).sample(0, mask, most);
    }
}
