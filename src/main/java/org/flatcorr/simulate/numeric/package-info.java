/** Arithmetic that knows nothing of detectors: loops over rows, and a spline. */
package org.flatcorr.simulate.numeric;
