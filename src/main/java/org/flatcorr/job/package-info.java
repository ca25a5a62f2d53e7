/** The contract between a command and its host, which is the shell, ImageJ or a Java program. */
package org.flatcorr.job;
