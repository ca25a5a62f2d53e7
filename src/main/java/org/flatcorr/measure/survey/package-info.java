/**
 * A first look at a small sample of the pixels: input checks, lamp levels, and where the ramps settle and saturate.
 */
package org.flatcorr.measure.survey;
