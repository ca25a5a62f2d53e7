/** The jobs that go with a characterization: visible light, single-pixel resets, noise, and the linearity of each pixel. */
package org.flatcorr.job.lab;
