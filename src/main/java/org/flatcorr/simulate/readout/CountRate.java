package org.flatcorr.simulate.readout;

import org.flatcorr.model.Detector;
import org.flatcorr.option.OptionValues;
import org.flatcorr.simulate.settings.Exposure;
import org.flatcorr.simulate.settings.LabOptions;

/**
 * Count-rate non-linearity: the signal of an electron depends on how bright the lamp is.
 *
 * @param perDecade its fractional rise for ten times the light
 */
public record CountRate(double perDecade) {
    static CountRate of(OptionValues values) {
        return new CountRate(values.find(LabOptions.COUNT_RATE).orElse(0.0) * Detector.PERCENT);
    }

    /** The signal of an electron in this exposure, over that under the full lamp. It is 1 in a dark. */
    double weight(Exposure exposure) {
        return exposure.lamp() > 0 ? 1 + perDecade * StrictMath.log10(exposure.lamp()) : 1;
    }
}
