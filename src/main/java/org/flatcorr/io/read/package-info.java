/** Opens ramps from files, folders and images. The packages below are its stages and formats. */
package org.flatcorr.io.read;
