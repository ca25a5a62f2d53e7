package org.flatcorr.io.read.frame;

import org.flatcorr.io.read.store.ReadBuffer;
import org.flatcorr.ramp.Region;

/**
 * A frame of 16-bit values that wrap around, moved along their circle so that they no longer do: (stored − start)
 * modulo 65536.
 *
 * @param start the stored value that becomes 0
 */
public record ShiftedFrame(Frame stored, int start) implements Frame {
    private static final float TURN = 65536;

    @Override
    public boolean isUnsigned16() {
        return stored.isUnsigned16();
    }

    @Override
    public void read(Region area, float[] out, ReadBuffer buffer) {
        stored.read(area, out, buffer);
        int count = (int) area.area();
        for (int i = 0; i < count; i++) {
            out[i] = shifted(out[i], start);
        }
    }

    @Override
    public void readUnsigned16(Region area, short[] out, ReadBuffer buffer) {
        stored.readUnsigned16(area, out, buffer);
        int count = (int) area.area();
        for (int i = 0; i < count; i++) {
            out[i] = (short) (out[i] - start);
        }
    }

    public static float shifted(float value, int start) {
        float moved = value - (float) start;
        return moved - TURN * (float) Math.floor(moved / TURN);
    }
}
