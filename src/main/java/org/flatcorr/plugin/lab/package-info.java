/** The commands for the laboratory measurements other than the characterization from flats. */
package org.flatcorr.plugin.lab;
