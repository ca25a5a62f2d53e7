/** The folder that {@code simulate} writes. */
package org.flatcorr.io.simulated;
