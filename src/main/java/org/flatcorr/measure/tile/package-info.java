/**
 * The passes over the pixels. A {@link org.flatcorr.measure.tile.Pass} cuts the array into tiles, reads each once as
 * 16-bit counts, and hands it to the probes that measure: start there for a new measurement. A {@link
 * org.flatcorr.measure.tile.BandPass} serves the few that need unrounded values, or whole rows.
 */
package org.flatcorr.measure.tile;
