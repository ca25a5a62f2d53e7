/** The {@code benchmark} command. Only the shell uses it. */
package org.flatcorr.verify.speed;
