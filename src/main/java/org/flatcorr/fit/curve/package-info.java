/** The response curve, from the mean ramps. */
package org.flatcorr.fit.curve;
