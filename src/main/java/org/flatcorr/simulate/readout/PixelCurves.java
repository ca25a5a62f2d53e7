package org.flatcorr.simulate.readout;

import org.flatcorr.model.Detector;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Region;
import org.flatcorr.simulate.numeric.CurvePoint;
import org.flatcorr.simulate.settings.SimulationOptions;
import org.flatcorr.simulate.settings.Variations;

/** Each light-sensitive pixel's signal in DN against its charge in e after the IPC: its gain and non-linearity. */
public sealed interface PixelCurves permits PolynomialCurves, TabulatedCurves {
    static PixelCurves of(OptionValues values, Detector detector, Variations variations, Region active) {
        return values.has(SimulationOptions.RESPONSE_POINTS)
                ? new TabulatedCurves(
                        values.get(SimulationOptions.RESPONSE_POINTS), detector.gain(), variations, active)
                : new PolynomialCurves(detector, variations, active);
    }

    /** The signal of one pixel, with its derivatives by the charge. */
    CurvePoint point(double charge, int x, int y);

    /** Puts the signals of the light-sensitive pixels of row {@code y} in {@code out}. It may change {@code charge}. */
    void apply(float[] charge, int y, float[] out);
}
