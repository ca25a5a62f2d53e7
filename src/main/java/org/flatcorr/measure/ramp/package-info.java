/**
 * The statistics of the whole-ramp fit, from the pixels. They are derived in docs/ramp-fit.md, whose "Terms" defines
 * tile, panel, step, lamp level, comparison, contrast and sample. {@link org.flatcorr.measure.ramp.RampProbe} takes what a
 * {@link org.flatcorr.measure.ramp.RampPlan} asks for, and gives a {@link org.flatcorr.measure.ramp.RampMeasurement}.
 *
 * <p>Until a tile is finished, values are in the counts of a {@link org.flatcorr.measure.tile.Digitizer}, not in DN.
 */
package org.flatcorr.measure.ramp;
