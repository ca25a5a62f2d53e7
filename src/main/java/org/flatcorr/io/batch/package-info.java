/** The tables that a batch reads and writes. */
package org.flatcorr.io.batch;
