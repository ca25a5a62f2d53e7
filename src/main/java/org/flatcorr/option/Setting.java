package org.flatcorr.option;

/** One option as a run used it: its macro key, and the text that sets it again. */
public record Setting(String key, String value) {}
