package org.flatcorr.model.time;

/** The difference image between two frames, numbered from 1. */
public record FrameInterval(int from, int to) {
    public int length() {
        return to - from;
    }
}
