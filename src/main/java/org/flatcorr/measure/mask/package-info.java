/** Finding the pixels that every fit leaves out, and recording why. See docs/bias-and-masks.md. */
package org.flatcorr.measure.mask;
