/**
 * The solver: one non-linear fit to the statistics pooled over the detector, then a linear step for each tile. See
 * "Solving" and "Maps" in docs/ramp-fit.md. A {@link org.flatcorr.fit.pooled.StatisticsModel} says what is fitted, and
 * {@link org.flatcorr.fit.pooled.PooledFit} is the way in.
 *
 * <ul>
 *   <li>A <em>sample</em> is one pixel of one difference between flats. Covariances are given for one, and are
 *       divided by their number.
 *   <li>A tile's <em>rate</em> is its signal per frame time near the reset, in DN.
 *   <li>A <em>covariate</em> is any other number that the model takes as given in a tile, and does not fit.
 *   <li>A <em>nudge</em> is the small change of a parameter or covariate from which a derivative is taken.
 *   <li>To <em>whiten</em> statistics is to divide them by the Cholesky factor of their covariance. That makes them
 *       independent, and of unit variance.
 * </ul>
 */
package org.flatcorr.fit.pooled;
