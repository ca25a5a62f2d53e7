/** The choices and the order of work of {@code linearity}, from exposures to a result. */
package org.flatcorr.analysis.linearity;
