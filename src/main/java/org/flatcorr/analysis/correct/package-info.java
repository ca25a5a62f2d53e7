/** Takes non-linearity, IPC and the brighter-fatter effect out of science ramps. See docs/correct.md. */
package org.flatcorr.analysis.correct;
