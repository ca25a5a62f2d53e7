/** Plots and pages in the abstract, so that a section of a result can show itself without knowing HTML or ImageJ. */
package org.flatcorr.result.display;
