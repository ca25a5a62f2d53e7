/** The whole-ramp fit. It is derived in docs/ramp-fit.md. */
package org.flatcorr.fit.ramp;
