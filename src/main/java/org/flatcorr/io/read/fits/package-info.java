/** Ramps in FITS files. */
package org.flatcorr.io.read.fits;
