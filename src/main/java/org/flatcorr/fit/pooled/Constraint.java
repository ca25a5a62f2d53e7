package org.flatcorr.fit.pooled;

import java.util.Map;

/**
 * A linear condition Σ weight·parameter = value that a solution must meet exactly. The parameters must all scale alike
 * with a tile's brightness, as 1/g and α/g do.
 */
public record Constraint(Map<Parameter, Double> weights, double value) {}
