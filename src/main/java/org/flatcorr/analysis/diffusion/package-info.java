/** The {@code diffusion} command: the ramp fit of visible flats, set against an infrared result. */
package org.flatcorr.analysis.diffusion;
