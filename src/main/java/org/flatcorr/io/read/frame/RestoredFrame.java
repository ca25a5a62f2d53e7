package org.flatcorr.io.read.frame;

import org.flatcorr.io.read.store.ReadBuffer;
import org.flatcorr.ramp.Region;

/**
 * A frame from which a reference read was subtracted on board, with that read put back: stored + reference − offset.
 * A 16-bit value that was clipped at 0 or 65535 stays there, so that it still counts as saturated.
 *
 * @param offset the DN that were added on board to keep the differences positive
 */
public record RestoredFrame(Frame stored, Frame reference, int offset) implements Frame {
    private static final int TOP = 0xffff;

    @Override
    public boolean isUnsigned16() {
        return stored.isUnsigned16() && reference.isUnsigned16();
    }

    @Override
    public void read(Region area, float[] out, ReadBuffer buffer) {
        float[] base = new float[(int) area.area()];
        reference.read(area, base, buffer);
        stored.read(area, out, buffer);
        boolean clipped = isUnsigned16();
        for (int i = 0; i < base.length; i++) {
            out[i] = clipped ? (float) restored((int) out[i], (int) base[i]) : out[i] + base[i] - (float) offset;
        }
    }

    @Override
    public void readUnsigned16(Region area, short[] out, ReadBuffer buffer) {
        short[] base = new short[(int) area.area()];
        reference.readUnsigned16(area, base, buffer);
        stored.readUnsigned16(area, out, buffer);
        for (int i = 0; i < base.length; i++) {
            out[i] = (short) restored(out[i] & TOP, base[i] & TOP);
        }
    }

    private int restored(int value, int base) {
        // Without an offset, a difference of 0 is an ordinary value.
        boolean clipped = value == TOP || (value == 0 && offset > 0);
        return clipped ? value : Math.max(0, Math.min(TOP, value + base - offset));
    }
}
