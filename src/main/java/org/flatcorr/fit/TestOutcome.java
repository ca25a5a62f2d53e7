package org.flatcorr.fit;

import java.util.List;

/** The paper's three tests, and what they say together. */
public record TestOutcome(List<TestSeries> series, Verdict verdict) {}
