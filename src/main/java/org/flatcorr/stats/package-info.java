/**
 * Statistics that know nothing of detectors: estimates with errors, a robust spread, weighted means and linear
 * algebra.
 */
package org.flatcorr.stats;
