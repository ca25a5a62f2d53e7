/** What the keywords of missions, laboratories and our simulator say about a ramp, in FITS and ASDF files alike. */
package org.flatcorr.io.read.header;
