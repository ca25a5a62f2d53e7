/** Settles the geometry, times and polarity of a ramp: by option, then by header, then by its pixels. */
package org.flatcorr.io.read.detect;
