/** The section on IPC from hot pixels. */
package org.flatcorr.result.section.hot;
