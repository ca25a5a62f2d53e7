package org.flatcorr.result.section;

import java.util.List;
import org.flatcorr.result.Verdict;

/** The paper's three tests, and what they say together. */
public record MechanismSlopes(List<SlopeSeries> series, Verdict verdict) {}
