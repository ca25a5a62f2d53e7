package org.flatcorr.model.time;

import org.flatcorr.base.Text;
import org.flatcorr.option.Syntax;

/**
 * The four frames of C_abcd (Hirata &amp; Choi 2020, eq. 12), counted from 1. They name the intervals a to b and c to
 * d, which may be equal, overlap, lie apart or run backwards.
 */
public record Frames(int a, int b, int c, int d) {
    public static final Syntax<Frames> SYNTAX = Syntax.integers(
            "a,b,c,d", v -> new Frames(v[0], v[1], v[2], v[3]), f -> new int[] {f.a(), f.b(), f.c(), f.d()});

    public Frames {
        if (Math.min(Math.min(a, b), Math.min(c, d)) < 1) {
            throw new IllegalArgumentException("frames are numbered from 1");
        }
    }

    /** The first interval, a to b. */
    public FrameInterval ab() {
        return new FrameInterval(a, b);
    }

    /** The second interval, c to d. */
    public FrameInterval cd() {
        return new FrameInterval(c, d);
    }

    /** The earliest of the four frames. */
    public int first() {
        return Math.min(Math.min(a, b), Math.min(c, d));
    }

    /** The latest of the four frames. */
    public int last() {
        return Math.max(Math.max(a, b), Math.max(c, d));
    }

    /** The same intervals, {@code shift} frames later. */
    public Frames shifted(int shift) {
        return new Frames(a + shift, b + shift, c + shift, d + shift);
    }

    @Override
    public String toString() {
        return Text.list(a, b, c, d);
    }
}
