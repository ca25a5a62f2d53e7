/** The statistics of the whole-ramp fit. They are derived in docs/ramp-fit.md. */
package org.flatcorr.measure.ramp;
