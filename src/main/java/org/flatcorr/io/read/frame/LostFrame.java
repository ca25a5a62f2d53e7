package org.flatcorr.io.read.frame;

import java.util.Arrays;
import org.flatcorr.io.read.store.ReadBuffer;
import org.flatcorr.ramp.Region;

/** Stands for a frame that its file flags as missing. Every pixel is undefined. */
public record LostFrame() implements Frame {
    @Override
    public void read(Region area, float[] out, ReadBuffer buffer) {
        Arrays.fill(out, 0, (int) area.area(), Float.NaN);
    }

    @Override
    public boolean isUnsigned16() {
        return false;
    }

    @Override
    public void readUnsigned16(Region area, short[] out, ReadBuffer buffer) {
        throw new UnsupportedOperationException("not an unsigned 16-bit frame");
    }
}
