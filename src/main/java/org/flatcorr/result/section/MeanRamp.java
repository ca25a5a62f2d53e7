package org.flatcorr.result.section;

/**
 * The mean ramp of the flats, in DN above its first frame here, and the polynomial fitted to it.
 *
 * @param firstFrame the number of the first frame here, counted from 1
 * @param times each frame's time from the reset, in frame times
 * @param signal the detector's mean at each frame
 * @param fitted the polynomial at each frame
 * @param superPixels the signal at each frame for each super-pixel, NaN where rejected
 */
public record MeanRamp(int firstFrame, double[] times, double[] signal, double[] fitted, double[][] superPixels) {}
