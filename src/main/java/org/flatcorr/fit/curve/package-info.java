/** Polynomials through the mean ramps, for the paper's fits. The whole-ramp fit has {@code fit.response} instead. */
package org.flatcorr.fit.curve;
