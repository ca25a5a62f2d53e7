/** Calibration files in the layouts that other programs read: JWST's pipeline, Roman's, solid-waffle's tools and GalSim. */
package org.flatcorr.io.calibration;
