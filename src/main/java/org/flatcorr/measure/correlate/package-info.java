/** C_abcd (Hirata &amp; Choi 2020, eq. 12) for any four frames, with no clipping. */
package org.flatcorr.measure.correlate;
