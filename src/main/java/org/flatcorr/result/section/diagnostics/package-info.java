/** What lets a reader judge a characterization: data against model, the kernel's sum rule, and the output channels. */
package org.flatcorr.result.section.diagnostics;
