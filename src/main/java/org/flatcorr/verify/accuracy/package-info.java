/** The {@code validate} command, which checks the fits on simulated detectors. Only the shell uses it. */
package org.flatcorr.verify.accuracy;
