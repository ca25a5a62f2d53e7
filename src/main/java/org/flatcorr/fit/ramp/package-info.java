/**
 * The whole-ramp fit. It is derived in docs/ramp-fit.md, whose "Terms" defines tile, lamp level, comparison, sample,
 * rate, pace and mode. {@link org.flatcorr.fit.ramp.RampFit} is the way in.
 */
package org.flatcorr.fit.ramp;
