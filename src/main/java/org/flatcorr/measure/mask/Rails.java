package org.flatcorr.measure.mask;

import org.flatcorr.measure.simd.Shorts;
import org.flatcorr.measure.tile.Cube;
import org.flatcorr.measure.tile.Tile;

/** The two limits of the converter, at which a count says nothing of the charge. Undefined values lie on the top one. */
public final class Rails {
    private static final int SAMPLE = 31;

    private Rails() {}

    /** A count less a shift. One at a rail stays there, and no other gets beyond it. */
    public static short lowered(short count, int shift) {
        return count == Short.MAX_VALUE || count == Short.MIN_VALUE
                ? count
                : (short) Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, count - shift));
    }

    /**
     * The same for the first cells of a plane, each with its own shift.
     *
     * @param largest no shift is larger in magnitude
     * @param flags scratch space
     */
    public static void lower(short[] plane, short[] shifts, int largest, short[] flags) {
        int n = shifts.length;
        Shorts.flagNearRails(plane, Math.min(1 << 15, Integer.highestOneBit(largest) << 1), flags, n);
        Shorts.subtract(plane, shifts, plane, n);
        for (int i = Shorts.nextSet(flags, 0, n); i < n; i = Shorts.nextSet(flags, i + 1, n)) {
            plane[i] = lowered((short) (plane[i] + shifts[i]), shifts[i]);
        }
    }

    /**
     * Sets the sign bit of {@code flags} where a pixel is at either rail in any of these frames.
     *
     * <p>The bottom rail does not count in an unlit frame of which a quarter lies there. That frame was subtracted from
     * the ramp, or the bias is zero. In a lit frame it does, since some readouts store saturation so.
     *
     * @param firstLit the first frame that has had light; beyond the last for a dark
     * @param allowed the pixels that may be used at all
     */
    public static void flag(Tile area, Cube cube, int[] frames, int firstLit, short[] allowed, short[] flags) {
        int[] sample = area.sample(allowed, SAMPLE);
        for (int frame : frames) {
            short[] plane = cube.plane(frame);
            int atBottom = 0;
            for (int i : sample) {
                atBottom += plane[i] == Short.MIN_VALUE ? 1 : 0;
            }
            Shorts.flagRails(plane, frame >= firstLit || 4 * atBottom < sample.length, flags, area.size());
        }
    }
}
