package org.flatcorr.simulate.charge;

/**
 * A dead or a hot pixel of a simulated detector.
 *
 * @param current a hot pixel's dark charge above the ordinary, in e per frame time; 0 for a dead pixel
 */
public record Defect(int x, int y, double current) {
    /** Whether the pixel collects nothing. It still sees its neighbours through the IPC. */
    public boolean isDead() {
        return current == 0;
    }
}
