package org.flatcorr.result.section.reset;

import java.io.IOException;
import org.flatcorr.result.store.JsonNode;
import org.flatcorr.result.store.JsonOutput;

/**
 * What became of the reset pixels that were found in an exposure.
 *
 * @param saturated at a limit of the converter
 * @param crowded too near another reset pixel or a high peak, as at the seam of a mirrored grid
 * @param undefined beside a pixel that is NaN, masked, hot in the darks, or outside the region
 * @param outliers unlike those around them, as from a hot pixel or a cosmic ray
 * @param shifted of all those, the ones that lie off the grid's commonest offset
 */
public record SiteTally(int used, int saturated, int crowded, int undefined, int outliers, int shifted) {
    public int found() {
        return used + saturated + crowded + undefined + outliers;
    }

    public SiteTally plus(SiteTally other) {
        return new SiteTally(
                used + other.used,
                saturated + other.saturated,
                crowded + other.crowded,
                undefined + other.undefined,
                outliers + other.outliers,
                shifted + other.shifted);
    }

    /** The losses in words. */
    public String losses() {
        return saturated + " saturated, " + crowded + " crowded, " + undefined + " beside a masked or undefined pixel, "
                + outliers + " unlike their neighbours";
    }

    void store(JsonOutput json) throws IOException {
        json.integer("used", used)
                .integer("saturated", saturated)
                .integer("crowded", crowded)
                .integer("undefined", undefined)
                .integer("outliers", outliers)
                .integer("shifted", shifted);
    }

    static SiteTally load(JsonNode json) {
        return new SiteTally(
                json.integer("used"),
                json.integer("saturated"),
                json.integer("crowded"),
                json.integer("undefined"),
                json.integer("outliers"),
                json.integer("shifted"));
    }
}
