/** The brighter-fatter effect on images: how the edges of the pixels move, and how much a star grows. */
package org.flatcorr.model.stars;
