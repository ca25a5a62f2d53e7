/** The physics in the pixels: light, dark current, moving pixel edges, defects and cosmic rays. */
package org.flatcorr.simulate.charge;
