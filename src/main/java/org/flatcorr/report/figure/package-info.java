/** The report's plots, maps and kernels, as inline SVG and HTML. */
package org.flatcorr.report.figure;
