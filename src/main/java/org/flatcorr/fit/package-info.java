/**
 * What every fit gives back. The fits themselves are in the packages below, and see statistics only, never pixels.
 */
package org.flatcorr.fit;
