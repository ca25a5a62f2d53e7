/**
 * What the electronics add to every pixel, and its removal: the drift of the bias, the offsets of output channels and
 * of their odd columns, periodic pickup, and settling after the reset. See docs/bias-and-masks.md.
 */
package org.flatcorr.measure.bias;
