/**
 * The response curve of the whole-ramp fit: signal against exposure, from the mean ramps of all flats. It is a
 * polynomial where that will do, and as flexible as the data demand where not. See "The response curve" in
 * docs/ramp-fit.md. {@link org.flatcorr.fit.response.ResponseFit} is the way in.
 *
 * <p>A flat's mean signal is F(κ·t). Its <em>pace</em> κ is its brightness, in the unit that makes the
 * <em>exposure</em> u = κ·t about 1 at the highest signal. <em>Waves</em> are the sines in F′ that make the curve more
 * than a polynomial. A <em>mode</em> is one of the independent 1σ changes of the coefficients that make up their
 * covariance. A <em>level</em> is a lamp level.
 */
package org.flatcorr.fit.response;
