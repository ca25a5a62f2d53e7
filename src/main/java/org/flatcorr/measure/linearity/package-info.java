/** Reads what the linearity of each pixel is fitted to: the bias, and blocks of the flats' ramps. */
package org.flatcorr.measure.linearity;
