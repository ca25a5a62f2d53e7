/** What a characterization found: its quantities, maps, verdict and provenance. */
package org.flatcorr.result;
