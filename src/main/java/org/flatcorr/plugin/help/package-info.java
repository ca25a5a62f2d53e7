/** The menu entries that run no job: help, the citation and the example macros. */
package org.flatcorr.plugin.help;
