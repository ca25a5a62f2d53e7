/**
 * FlatCorr's public Java API. A {@link org.flatcorr.api.Request}, made from files or ImgLib2 images, gives {@link
 * org.flatcorr.api.Results}. {@link org.flatcorr.api.FrameCorrelation} measures the correlation function of any images.
 * Programs written against this package keep working in later releases. Every other package is internal, whatever its
 * modifiers.
 */
package org.flatcorr.api;
