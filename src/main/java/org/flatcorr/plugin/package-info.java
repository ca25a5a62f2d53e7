/** The ImageJ commands. Their class names and inputs are public, and keep working in later releases. */
package org.flatcorr.plugin;
