package org.flatcorr.measure.tile;

import java.util.List;
import org.flatcorr.ramp.Ramp;

/** The pixels that a {@link Pass} goes through, and how they are turned into counts. */
public record PassInput(List<Ramp> flats, List<Ramp> darks, Tiling tiling, Digitizer digitizer, Cleaning cleaning) {
    public List<Ramp> ramps(Role role) {
        return role == Role.FLAT ? flats : darks;
    }
}
