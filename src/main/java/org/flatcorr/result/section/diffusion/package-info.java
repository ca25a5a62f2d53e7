/** The sections of a result of {@code diffusion}. */
package org.flatcorr.result.section.diffusion;
