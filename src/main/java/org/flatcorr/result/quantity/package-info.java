/** Everything that is measured, each declared once with its key and unit, and the commands that measure them. */
package org.flatcorr.result.quantity;
