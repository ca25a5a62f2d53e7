/** Frames and ramps as a file describes them, whatever its format. */
package org.flatcorr.io.read.frame;
