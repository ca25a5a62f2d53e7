package org.flatcorr.model.time;

import java.util.stream.IntStream;
import org.flatcorr.option.Syntax;

/** The frames from first to last, both included and counted from 1. */
public record FrameRange(int first, int last) {
    public static final Syntax<FrameRange> SYNTAX =
            Syntax.integers("first,last", v -> new FrameRange(v[0], v[1]), r -> new int[] {r.first(), r.last()});

    public FrameRange {
        if (first < 1 || last <= first) {
            throw new IllegalArgumentException("expected 1 <= first < last, but got " + first + " and " + last);
        }
    }

    /** The number of frames, which is at least 2. */
    public int count() {
        return last - first + 1;
    }

    /** Every frame of the range. */
    public int[] frames() {
        return IntStream.rangeClosed(first, last).toArray();
    }

    /** The smallest range that holds both. */
    public FrameRange union(FrameRange other) {
        return new FrameRange(Math.min(first, other.first), Math.max(last, other.last));
    }
}
