package org.flatcorr.measure.survey.mend;

import org.flatcorr.measure.survey.DarkLight;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.ramp.Ramp;

/**
 * What is kept of an exposure once {@link SingleRamps} has checked it.
 *
 * @param ramp a single ramp that runs forwards
 * @param rate the median pixel's early rate, in DN per frame time
 * @param light the steady light in it, taken as a dark
 * @param frames the numbers of its sound frames, rising
 * @param reads the true times of those frames
 */
public record CheckedRamp(Ramp ramp, double rate, DarkLight light, int[] frames, ReadPattern reads) {}
