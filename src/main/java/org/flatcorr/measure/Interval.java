package org.flatcorr.measure;

/** The difference image between two frames, numbered from 1. */
public record Interval(int from, int to) {
    public int length() {
        return to - from;
    }
}
