/** Makes flats and darks of a detector whose true values are known. */
package org.flatcorr.simulate;
