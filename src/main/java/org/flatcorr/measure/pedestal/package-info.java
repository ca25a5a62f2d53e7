/** Each pixel's raw value at the reset, from one frame of a dark or two of a flat. */
package org.flatcorr.measure.pedestal;
