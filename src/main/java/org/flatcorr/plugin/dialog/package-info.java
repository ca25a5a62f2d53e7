/** Options from dialogs and macros, and their checks. */
package org.flatcorr.plugin.dialog;
