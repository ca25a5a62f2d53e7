/** Ramps in TIFF files. */
package org.flatcorr.io.read.tiff;
