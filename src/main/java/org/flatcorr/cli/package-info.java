/** The command line. */
package org.flatcorr.cli;
