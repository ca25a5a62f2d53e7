/** The sections of a result of {@code single-pixel-reset}. */
package org.flatcorr.result.section.reset;
