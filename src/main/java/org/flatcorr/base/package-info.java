/** What every layer needs: threads, progress and cancellation, the error for bad input, and numbers as text. */
package org.flatcorr.base;
