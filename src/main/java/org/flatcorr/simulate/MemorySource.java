package org.flatcorr.simulate;

import java.util.List;
import org.flatcorr.ramp.PixelSource;

/** Frames of unsigned 16-bit integers, held in memory. */
record MemorySource(int width, List<short[]> frames) implements PixelSource {
    @Override
    public void read(int frame, int y, int rows, float[] out) {
        short[] values = frames.get(frame);
        for (int i = 0; i < rows * width; i++) {
            out[i] = values[y * width + i] & 0xffff;
        }
    }

    @Override
    public boolean isUnsigned16() {
        return true;
    }

    @Override
    public void readUnsigned16(int frame, int y, int rows, short[] out) {
        System.arraycopy(frames.get(frame), y * width, out, 0, rows * width);
    }
}
