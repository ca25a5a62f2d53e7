/** Single-pixel resets: finds the grid of reset pixels, and sums the signal in and around each. */
package org.flatcorr.measure.reset;
