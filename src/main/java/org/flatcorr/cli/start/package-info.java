/** What {@code java -jar} loads first. It is compiled for Java 8, so that an old Java gets a message. */
package org.flatcorr.cli.start;
