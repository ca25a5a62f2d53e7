/** The consistency checks of the whole-ramp fit, and the systematic errors that follow. See docs/systematics.md. */
package org.flatcorr.fit.checks;
