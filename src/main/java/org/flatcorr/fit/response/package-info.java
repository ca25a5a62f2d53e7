/**
 * The response curve of the whole-ramp fit: signal against exposure, from the mean ramps of all flats. It is a
 * polynomial where that will do, and as flexible as the data demand where not. See "The response curve" in
 * docs/ramp-fit.md. {@link org.flatcorr.fit.response.ResponseFit} is the way in.
 */
package org.flatcorr.fit.response;
