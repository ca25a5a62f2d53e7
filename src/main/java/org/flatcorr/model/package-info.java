/**
 * The detector of Hirata &amp; Choi 2020, section 2: gain, inter-pixel capacitance, non-linearity and the BFE kernel.
 */
package org.flatcorr.model;
