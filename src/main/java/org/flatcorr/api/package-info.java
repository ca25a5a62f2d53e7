/**
 * FlatCorr's public Java API: a {@link org.flatcorr.api.Request} gives {@link org.flatcorr.api.Results}. Programs
 * written against this package keep working in later releases. Every other package is internal, whatever its modifiers.
 */
package org.flatcorr.api;
