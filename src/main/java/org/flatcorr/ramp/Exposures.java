package org.flatcorr.ramp;

import java.util.List;
import org.flatcorr.model.time.ReadPattern;

/**
 * The flats and darks of one detector, and the pixels to leave out. Closing it closes the ramps.
 *
 * @param warnings what the user should know about how their files were read
 */
public record Exposures(List<Ramp> flats, List<Ramp> darks, PixelMask mask, List<String> warnings)
        implements AutoCloseable {
    public Exposures {
        flats = List.copyOf(flats);
        darks = List.copyOf(darks);
        warnings = List.copyOf(warnings);
    }

    public Exposures(List<Ramp> flats, List<Ramp> darks, PixelMask mask) {
        this(flats, darks, mask, List.of());
    }

    public Geometry geometry() {
        return flats.get(0).geometry();
    }

    /** The read pattern of the frames that every flat has. */
    public ReadPattern pattern() {
        return Ramp.shortest(flats).pattern();
    }

    @Override
    public void close() {
        flats.forEach(Ramp::close);
        darks.forEach(Ramp::close);
    }
}
