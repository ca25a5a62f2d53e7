/** Fits the curve that all pixels share, and the terms of each pixel. See docs/linearity.md. */
package org.flatcorr.fit.linearity;
