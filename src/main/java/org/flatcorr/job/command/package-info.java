/** The commands, each written once for all hosts. */
package org.flatcorr.job.command;
