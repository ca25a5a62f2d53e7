/** The sections of a result of {@code noise}. */
package org.flatcorr.result.section.noise;
