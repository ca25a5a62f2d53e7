/** The course of {@code single-pixel-reset}, from {@link org.flatcorr.analysis.reset.ResetAnalysis} down. */
package org.flatcorr.analysis.reset;
