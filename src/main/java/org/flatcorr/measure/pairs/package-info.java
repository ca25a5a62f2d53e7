/** Differences of single flats, which show whether the flats agree. See "Exposures" in docs/systematics.md. */
package org.flatcorr.measure.pairs;
