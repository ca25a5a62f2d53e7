/** Images that ImageJ holds as ramps, and ramps as ImageJ stacks. */
package org.flatcorr.plugin.image;
