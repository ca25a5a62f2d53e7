/** Finds isolated hot pixels in the darks, and reads their surroundings. */
package org.flatcorr.measure.hot;
