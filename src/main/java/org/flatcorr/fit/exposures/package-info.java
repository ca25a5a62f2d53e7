/** Tests each flat against the others of its lamp level. See "Exposures" in docs/systematics.md. */
package org.flatcorr.fit.exposures;
