/** Exposures as lazy ImgLib2 images, with their geometry and the grid of super-pixels. */
package org.flatcorr.ramp;
