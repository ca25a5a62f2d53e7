/** The electronics: capacitive coupling, the response curve, bias and noise. */
package org.flatcorr.simulate.readout;
