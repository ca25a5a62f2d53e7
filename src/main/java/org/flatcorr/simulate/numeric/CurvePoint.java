package org.flatcorr.simulate.numeric;

/** A function's value and its first two derivatives at one point. */
public record CurvePoint(double value, double slope, double curvature) {
    /** The chain rule: the point of g(f(x)), where this is f at x, and {@code outer} is g at this value. */
    public CurvePoint then(CurvePoint outer) {
        return new CurvePoint(
                outer.value, outer.slope * slope, outer.slope * curvature + outer.curvature * slope * slope);
    }
}
