/** Merges several results of one detector. */
package org.flatcorr.analysis.combine;
