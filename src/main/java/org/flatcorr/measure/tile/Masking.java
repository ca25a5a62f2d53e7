package org.flatcorr.measure.tile;

import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Region;

/**
 * Which pixels are used.
 *
 * @param active the light-sensitive pixels
 * @param bad those that the user wants left out
 * @param spread the largest fraction by which a pixel's response may differ from the median
 * @param jumpSigma the ramp fit's threshold for a jump in one step
 */
public record Masking(Region active, PixelMask bad, double spread, double jumpSigma) {}
