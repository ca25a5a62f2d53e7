/** A result's figures, drawn with Java 2D at any size. They need no screen. */
package org.flatcorr.plugin.view.draw;
