/** From the shot noise in visible and in infrared light to the quantum yield and the diffusion. */
package org.flatcorr.fit.diffusion;
