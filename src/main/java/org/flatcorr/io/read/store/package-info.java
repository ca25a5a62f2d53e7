/** Bytes by position, from a file or from what was decompressed, and the limits on what is read. */
package org.flatcorr.io.read.store;
