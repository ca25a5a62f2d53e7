package org.flatcorr.io.corrected;

import java.util.BitSet;
import org.flatcorr.io.read.detect.Inspection;
import org.flatcorr.ramp.Blocks;
import org.flatcorr.ramp.Ramp;

/** The pixels that an exposure's own file rules out: its guide window, and those whose data it flags as missing. */
final class RuledOutPixels {
    private RuledOutPixels() {}

    /** The ramp of an {@code inspection}, with NaN in every frame of those pixels. */
    static Ramp undefinedIn(Ramp ramp, Inspection inspection) {
        int storedWidth = inspection.storedWidth();
        BitSet ruledOut = inspection.flagged().read();
        inspection.guideWindow().ifPresent(window -> {
            for (int y = window.y(); y < window.yEnd(); y++) {
                ruledOut.set(y * storedWidth + window.x(), y * storedWidth + window.xEnd());
            }
        });
        if (ruledOut.isEmpty()) {
            return ramp;
        }
        int width = ramp.geometry().width();
        return ramp.withFrames(ramp.pattern(), (plane, y, rows, out) -> {
            Blocks.copy(ramp.rows(plane + 1, y, rows), out);
            for (int row = 0; row < rows; row++) {
                int from = (y + row) * storedWidth + inspection.firstColumn();
                int start = row * width;
                ruledOut.get(from, from + width).stream().forEach(x -> out[start + x] = Float.NaN);
            }
        });
    }
}
