package org.flatcorr.simulate.settings;

import org.flatcorr.base.Text;
import org.flatcorr.model.time.ReadPattern;

/**
 * One exposure of a simulation.
 *
 * @param number from 1, among the flats or among the darks
 * @param lamp the light, as a fraction of that in charge-per-frame; 0 for a dark
 */
public record Exposure(boolean isFlat, int number, double lamp, ReadPattern pattern) {
    /** Such as {@code flat_001}. */
    public String name() {
        return Text.format("%s_%03d", isFlat ? "flat" : "dark", number);
    }
}
