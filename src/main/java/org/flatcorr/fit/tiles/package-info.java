/** Which tiles and super-pixels count, and plain averages over them. */
package org.flatcorr.fit.tiles;
