/** The Swing parts of the result window, and where windows go on the screen. They know nothing of results. */
package org.flatcorr.plugin.view.widget;
