package org.flatcorr.simulate.charge;

import java.util.Arrays;
import java.util.Optional;

/**
 * The expected filling of the {@link Traps} of each pixel of the field, given the charge that it has collected. All
 * trapped charges here are divided by the pixel's density ρ, which then drops out: T/ρ relaxes towards Q. The solution
 * is exact for a Q that rises evenly within each frame time. Threads may work on different rows.
 */
final class TrapFilling {
    private final boolean persists;
    private final Relaxation capture;
    private final Relaxation release;
    private final Optional<float[][]> wells;

    /** Q. It never falls between resets, and stops at the full well. */
    private final float[][] goals;

    /** Q − T/ρ. */
    private final float[][] gaps;

    /**
     * The filling at a reset.
     *
     * @param held T/ρ, which is not changed
     * @param wells the charge at which each pixel is full, if ever
     */
    TrapFilling(Traps traps, float[][] held, Optional<float[][]> wells) {
        persists = traps.persist();
        capture = new Relaxation(traps.captureTime());
        release = new Relaxation(traps.releaseTime().orElse(0.0));
        this.wells = wells;
        goals = new float[held.length][held[0].length];
        gaps = new float[held.length][held[0].length];
        for (int y = 0; y < held.length; y++) {
            for (int x = 0; x < held[y].length; x++) {
                gaps[y][x] = -held[y][x];
            }
        }
    }

    /** T/ρ in one row. */
    float[] held(int y) {
        float[] held = new float[goals[y].length];
        for (int x = 0; x < held.length; x++) {
            held[x] = goals[y][x] - gaps[y][x];
        }
        return held;
    }

    /** Takes the collected charge out of one row. */
    void reset(int y) {
        for (int x = 0; x < gaps[y].length; x++) {
            gaps[y][x] = persists ? gaps[y][x] - goals[y][x] : 0;
        }
        Arrays.fill(goals[y], 0);
    }

    /**
     * Takes one row through a frame time, and fills in what its traps capture and release meanwhile, divided by ρ.
     *
     * @param charge each pixel's charge at the end of that time
     * @param resetLevel the part of it that the reset left, and that is not trapped
     */
    void advance(int y, float[] charge, double resetLevel, float[] captured, float[] released) {
        float[] goal = goals[y];
        float[] gap = gaps[y];
        for (int x = 0; x < goal.length; x++) {
            float kept = wells.isPresent() ? Math.min(charge[x], wells.get()[y][x]) : charge[x];
            double rise = Math.max(0, kept - resetLevel - goal[x]);
            double in = 0;
            double out = 0;
            if (gap[x] >= 0) {
                in = capture.change(gap[x], rise);
            } else {
                out = -release.change(gap[x], rise);
                if (gap[x] + rise + out >= 0) {
                    // The rising goal passes T within this frame time, and release turns into capture.
                    double meeting = Math.min(1, release.meeting(gap[x], rise));
                    out = -gap[x] - rise * meeting;
                    in = capture.changeAfterMeeting(rise, 1 - meeting);
                }
            }
            goal[x] += (float) rise;
            gap[x] = (float) (gap[x] + rise - in + out);
            captured[x] = (float) Math.max(0, in);
            released[x] = (float) Math.max(0, out);
        }
    }
}
