/** FITS files, and folders that appear whole or not at all. */
package org.flatcorr.io.write;
