/** The files that {@code correlate} and {@code predict} write. */
package org.flatcorr.io.correlation;
