/** What ImageJ loads first. It is compiled for Java 8, so that an old Java gets a message in place of a stack trace. */
package org.flatcorr.plugin.start;
