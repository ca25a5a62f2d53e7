package org.flatcorr.measure.bias;

/**
 * The steps of one dark, by place and then by step. They are NaN where no pixel is usable.
 *
 * @param means by tile, in DN, less the reference level
 * @param variances by panel or by tile: between the pixels of a step less the next but one, in DN². The two share no read, and a fixed
 *     pattern nearly cancels.
 */
public record DarkSteps(float[][] means, float[][] variances) {}
