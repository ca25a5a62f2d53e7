/** Frames, and the times at which they were read. Frames are numbered from 1 everywhere. */
package org.flatcorr.model.time;
