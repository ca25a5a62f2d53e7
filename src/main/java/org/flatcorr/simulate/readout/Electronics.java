package org.flatcorr.simulate.readout;

import org.flatcorr.model.Detector;
import org.flatcorr.option.OptionValues;
import org.flatcorr.simulate.numeric.CurvePoint;
import org.flatcorr.simulate.random.Deviates;
import org.flatcorr.simulate.settings.Clocking;
import org.flatcorr.simulate.settings.NoiseLevels;
import org.flatcorr.simulate.settings.SimulationOptions;
import org.flatcorr.simulate.settings.Variations;

/**
 * What stands between the charge and the stored numbers, the same in every exposure.
 *
 * @param gain the nominal gain in e/DN. It turns the bias and the noise into DN, whatever a pixel's own gain.
 * @param bias the signal of an empty pixel, in e
 * @param marksFullWells whether a full pixel is stored as the converter's saturated value
 */
public record Electronics(
        double gain,
        double bias,
        boolean marksFullWells,
        Trailing trailing,
        CountRate countRate,
        PixelCurves curves,
        Clocking clocking,
        NoiseLevels noise,
        PixelLevels pixelLevels,
        TelegraphPixels telegraph,
        Converter converter) {
    public static Electronics of(
            OptionValues values, Detector detector, Variations variations, Clocking clocking, Deviates random) {
        return new Electronics(
                detector.gain(),
                values.get(SimulationOptions.BIAS),
                values.has(SimulationOptions.SATURATED_VALUE),
                Trailing.of(values),
                CountRate.of(values),
                PixelCurves.of(values, detector, variations, clocking.geometry().active()),
                clocking,
                NoiseLevels.of(values),
                PixelLevels.of(values, detector.gain(), random),
                TelegraphPixels.of(values, clocking.geometry(), random),
                new Converter(values, clocking, random));
    }

    /** A light-sensitive pixel's rising raw DN without noise, and its derivatives by the charge in e. */
    public CurvePoint output(double charge, int x, int y) {
        CurvePoint signal = curves.point(charge, x, y);
        return signal.then(converter.point(bias / gain + pixelLevels.bias(x, y) + signal.value(), x, y));
    }
}
