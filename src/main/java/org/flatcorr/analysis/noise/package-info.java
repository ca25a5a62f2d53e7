/** The command {@code noise}, from its options and the choice of darks to its result. */
package org.flatcorr.analysis.noise;
