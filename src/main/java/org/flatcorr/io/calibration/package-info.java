/** The calibration files that {@code export} writes. */
package org.flatcorr.io.calibration;
