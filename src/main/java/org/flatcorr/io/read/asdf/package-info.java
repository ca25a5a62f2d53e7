/** Ramps in ASDF files. */
package org.flatcorr.io.read.asdf;
