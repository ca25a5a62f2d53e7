/** The solver: one non-linear fit to the pooled statistics, then a linear step for each tile. */
package org.flatcorr.fit.pooled;
