/** The windows that show a result. */
package org.flatcorr.plugin.view;
