package org.flatcorr.ramp;

import java.util.List;
import java.util.stream.IntStream;

/**
 * How an array is laid out and read. Reference-output columns are no part of it.
 *
 * @param active the light-sensitive pixels; all others are reference pixels
 * @param fastAxis the axis along which a channel is read
 * @param channelStarts the coordinate along the fast axis at which each output channel after the first begins, rising
 */
public record Geometry(int width, int height, Region active, Axis fastAxis, List<Integer> channelStarts) {
    /** An axis of the array: X runs along a row. */
    public enum Axis {
        X,
        Y
    }

    public Geometry {
        channelStarts = List.copyOf(channelStarts);
    }

    /** An array with the same border all round, and channels of equal size. */
    public static Geometry of(int width, int height, int border, Axis fastAxis, int channels) {
        int length = fastAxis == Axis.X ? width : height;
        return new Geometry(
                width,
                height,
                new Region(border, border, width - 2 * border, height - 2 * border),
                fastAxis,
                IntStream.range(1, channels)
                        .mapToObj(c -> c * length / channels)
                        .toList());
    }

    public Region whole() {
        return new Region(0, 0, width, height);
    }

    public int channels() {
        return channelStarts.size() + 1;
    }
}
