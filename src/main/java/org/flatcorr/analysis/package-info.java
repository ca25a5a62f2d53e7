/** The main job: it makes the choices that the user left open, then runs the measurement and a fit. */
package org.flatcorr.analysis;
