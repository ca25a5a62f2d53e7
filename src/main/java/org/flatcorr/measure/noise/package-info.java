/** The pass over darks alone: each pixel's noise and dark current, each channel's spectrum, and its converter's codes. */
package org.flatcorr.measure.noise;
