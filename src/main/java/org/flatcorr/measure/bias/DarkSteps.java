package org.flatcorr.measure.bias;

/**
 * The steps of one dark, in rows that each run by step. They are NaN where no pixel is usable.
 *
 * @param means a row for each tile, in DN, less the reference level
 * @param variances a row for each panel, or for each tile if the probe took those apart. Only their mean is used.
 *     They are those between the pixels of a step less the next but one, in DN². The two share no read, and a fixed
 *     pattern nearly cancels.
 */
public record DarkSteps(float[][] means, float[][] variances) {}
