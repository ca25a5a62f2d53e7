package org.flatcorr.analysis.calibration;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * One axis of a {@link SmoothSurface}: the functions of position from which it is built, at each pixel and as means
 * over each block of super-pixels. They are a constant, a line, cosines, and along the fast axis one box for each
 * channel.
 */
final class SurfaceAxis {
    /** The shortest half-wave is this fraction of the side: 256 pixels of 4096. The cost grows as its sixth power. */
    private static final int MAX_WAVES = 16;

    /** More super-pixels than this are averaged in blocks, which the shortest wave cannot tell. */
    private static final int MAX_BLOCKS = 4 * MAX_WAVES;

    private final int cells;
    private final int blocks;

    /** By function, and then by pixel from the start of the grid. */
    private final double[][] shapes;

    private final int[] channelAt;

    /** The first pixel of each block, and then the length. */
    private final int[] edges;

    /**
     * Lays out an axis.
     *
     * @param cellEdges the first pixel of each super-pixel, and then the pixel past the last
     * @param channelStarts the pixels at which a new channel begins
     */
    SurfaceAxis(int[] cellEdges, List<Integer> channelStarts) {
        cells = cellEdges.length - 1;
        int perBlock = (cells + MAX_BLOCKS - 1) / MAX_BLOCKS;
        blocks = (cells + perBlock - 1) / perBlock;
        int start = cellEdges[0];
        int length = cellEdges[cells] - start;
        edges = IntStream.rangeClosed(0, blocks)
                .map(block -> cellEdges[Math.min(cells, block * perBlock)] - start)
                .toArray();
        shapes = new double[blocks == 1 ? 1 : Math.min(blocks, MAX_WAVES) + 1][length];
        for (int k = 0; k < shapes.length; k++) {
            for (int at = 0; at < length; at++) {
                double place = (at + 0.5) / length;
                shapes[k][at] = k == 1 ? 2 * place - 1 : StrictMath.cos(Math.PI * Math.max(0, k - 1) * place);
            }
        }
        channelAt = new int[length];
        for (int at = 1; at < length; at++) {
            channelAt[at] = channelAt[at - 1] + (channelStarts.contains(start + at) ? 1 : 0);
        }
    }

    int blocks() {
        return blocks;
    }

    int blockOf(int cell) {
        return cell / ((cells + MAX_BLOCKS - 1) / MAX_BLOCKS);
    }

    int shapes() {
        return shapes.length;
    }

    /** The number of half-waves that a function has along the axis. The line counts as one. */
    static int halfWaves(int shape) {
        return shape <= 1 ? shape : shape - 1;
    }

    /** A function at each pixel. The caller must not change it. */
    double[] shape(int shape) {
        return shapes[shape];
    }

    int channels() {
        return channelAt[channelAt.length - 1] + 1;
    }

    int channelAt(int pixel) {
        return channelAt[pixel];
    }

    /** A function's mean over each block. */
    double[] meansOfShape(int shape) {
        return means(at -> shapes[shape][at]);
    }

    /** The share of each block that lies in a channel. */
    double[] meansOfChannel(int channel) {
        return means(at -> channelAt[at] == channel ? 1 : 0);
    }

    private double[] means(IntToDoubleFunction function) {
        return IntStream.range(0, blocks)
                .mapToDouble(block -> IntStream.range(edges[block], edges[block + 1])
                        .mapToDouble(function)
                        .average()
                        .orElseThrow())
                .toArray();
    }
}
