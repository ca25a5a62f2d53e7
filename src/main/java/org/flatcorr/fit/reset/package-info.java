/** Couplings and their errors from the sums around reset pixels, and their trends with signal. */
package org.flatcorr.fit.reset;
