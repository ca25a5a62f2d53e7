package org.flatcorr.api;

/**
 * The four frames of a correlation C_abcd, which correlates S_a − S_b with S_c − S_d. A ramp's first frame is number 1.
 * They may be in any order, and may repeat.
 */
public record FrameNumbers(int a, int b, int c, int d) {}
