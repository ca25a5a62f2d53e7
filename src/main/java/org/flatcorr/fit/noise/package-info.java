/** The statistics of darks to values and errors: 1/f noise from the spectra, and code widths from the counts. */
package org.flatcorr.fit.noise;
