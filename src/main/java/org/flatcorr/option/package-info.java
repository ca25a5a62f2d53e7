/** Typed options. Each is declared once, and the shell, macros, dialogs and stored settings all derive from that. */
package org.flatcorr.option;
