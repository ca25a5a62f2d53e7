/**
 * The pass over the pixels: it cuts the array into tiles, reads each once, and hands it to the probes that measure.
 */
package org.flatcorr.measure.tile;
