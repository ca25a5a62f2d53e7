/** One run of a command: its inputs from a script, a macro or a dialog, its outputs, and its failure. */
package org.flatcorr.plugin.run;
