/**
 * A first look at a small sample of the pixels: input checks, lamp levels, and where the ramps settle and saturate. A
 * rate is a signal per frame time, in DN. See "Frames" in docs/ramp-fit.md.
 */
package org.flatcorr.measure.survey;
