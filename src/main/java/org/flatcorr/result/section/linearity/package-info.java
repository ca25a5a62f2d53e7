/** The sections of a result of {@code linearity}. */
package org.flatcorr.result.section.linearity;
