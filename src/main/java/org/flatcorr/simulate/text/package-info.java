/** Reads the simulator's settings, kernels and lists from text. */
package org.flatcorr.simulate.text;
