/** Finds the files that a user's arguments stand for, and the ramps in them. */
package org.flatcorr.io.read.find;
