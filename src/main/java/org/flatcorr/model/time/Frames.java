package org.flatcorr.model.time;

import org.flatcorr.base.Text;
import org.flatcorr.option.Syntax;

/** Four frame numbers, counted from 1, that name the intervals a to b and c to d. */
public record Frames(int a, int b, int c, int d) {
    public static final Syntax<Frames> SYNTAX = Syntax.integers(
            "a,b,c,d", v -> new Frames(v[0], v[1], v[2], v[3]), f -> new int[] {f.a(), f.b(), f.c(), f.d()});

    public Frames {
        if (Math.min(Math.min(a, b), Math.min(c, d)) < 1) {
            throw new IllegalArgumentException("frames are numbered from 1");
        }
    }

    public int first() {
        return Math.min(Math.min(a, b), Math.min(c, d));
    }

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
