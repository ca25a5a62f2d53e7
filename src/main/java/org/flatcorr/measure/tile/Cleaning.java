package org.flatcorr.measure.tile;

import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;

/** What a {@link Pass} does about the electronics before any probe sees a {@link Cube}. */
public interface Cleaning {
    /** Starts on some frames of an exposure, in the rows of {@code band}. */
    OfBand start(Ramp ramp, int[] frames, Region band);

    /** The work on one band of one exposure. Several threads share it. */
    interface OfBand {
        /** Is shown a strip of whole rows, as counts, in the frame with this place in the list. The strips come in order. */
        void see(int place, Region strip, short[] rows);

        /** Once all frames were seen: sets a cube's reference levels, and may correct its pixels. */
        void clean(Panel panel, Cube cube);
    }
}
