/** A result as values and curves for each pixel, which is what calibrates data. */
package org.flatcorr.analysis.calibration;
