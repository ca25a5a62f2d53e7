/** The simulator's options, and the checked values that they stand for. */
package org.flatcorr.simulate.settings;
