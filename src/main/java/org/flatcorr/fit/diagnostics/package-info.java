/** A fit's statistics beside its model, as the series that the report plots. */
package org.flatcorr.fit.diagnostics;
