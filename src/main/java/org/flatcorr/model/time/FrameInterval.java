package org.flatcorr.model.time;

/** The difference image between two frames, numbered from 1: the S_ab of Hirata &amp; Choi 2020, rising with charge. */
public record FrameInterval(int from, int to) {
    /** The number of steps from one frame to the other; negative if the interval runs backwards. */
    public int length() {
        return to - from;
    }
}
