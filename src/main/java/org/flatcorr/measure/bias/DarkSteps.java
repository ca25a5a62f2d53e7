package org.flatcorr.measure.bias;

/**
 * The steps of one dark, by tile and then by step. They are NaN where no pixel is usable.
 *
 * @param means in DN, less the reference level
 * @param variances between the pixels of a step less the next but one, in DN². The two share no read, and a fixed
 *     pattern nearly cancels.
 */
public record DarkSteps(float[][] means, float[][] variances) {}
