/** Opens a calibration folder, and writes corrected ramps. */
package org.flatcorr.io.corrected;
