package org.flatcorr.result.quantity;

import java.util.List;

/** What {@code linearity} reports. */
public final class LinearityQuantities {
    public static final Quantity NONLINEARITY =
            new Quantity("nonlinearity", "%", "Signal lost to non-linearity at the quoted signal");
    public static final Quantity QUOTED_SIGNAL =
            new Quantity("nonlinearity_signal", "DN", "Quoted signal, as measured above the bias");
    public static final Quantity SCATTER =
            new Quantity("nonlinearity_scatter", "%", "True scatter of that loss between pixels");
    public static final Quantity SATURATION = new Quantity("saturation_level", "DN", "Saturation above the bias");
    public static final Quantity RANGE =
            new Quantity("linearity_range", "DN", "Range of the correction above the bias");
    public static final Quantity PIXEL_ERROR =
            new Quantity("linearity_error", "%", "Error of a pixel's correction at the end of its range");
    public static final Quantity BEFORE =
            new Quantity("steps_before", "%", "Scatter of the binned steps before the correction");
    public static final Quantity AFTER =
            new Quantity("steps_after", "%", "Scatter of the binned steps after the correction");
    public static final Quantity DRIFT =
            new Quantity("light_drift", "%", "Rise of the light during the longest flat, from the lamp levels");
    public static final Quantity FITTED = new Quantity("fitted_pixels", "%", "Pixels with a curve of their own");
    public static final Quantity SATURATED = new Quantity("saturated_pixels", "%", "Pixels with a saturation level");

    /** In the order of the tables. */
    public static final List<Quantity> ALL = List.of(
            NONLINEARITY,
            QUOTED_SIGNAL,
            SCATTER,
            SATURATION,
            RANGE,
            PIXEL_ERROR,
            BEFORE,
            AFTER,
            DRIFT,
            FITTED,
            SATURATED);

    /** Those that a report opens with, and whose maps come first. */
    public static final List<Quantity> HEADLINE =
            List.of(NONLINEARITY, QUOTED_SIGNAL, SATURATION, RANGE, PIXEL_ERROR, AFTER, FITTED);

    private LinearityQuantities() {}
}
