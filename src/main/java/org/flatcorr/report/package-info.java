/** A result as an HTML page, and as text. */
package org.flatcorr.report;
