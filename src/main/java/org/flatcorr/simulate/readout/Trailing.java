package org.flatcorr.simulate.readout;

import org.flatcorr.model.Detector;
import org.flatcorr.model.Kernel;
import org.flatcorr.option.OptionValues;
import org.flatcorr.simulate.settings.LabOptions;
import org.flatcorr.simulate.settings.LopsidedIpc;

/**
 * One-sided couplings: the shares that a pixel takes of its differences to pixels that were read before it.
 *
 * @param slow the share for the pixel one line before, in an empty array
 * @param growth the growth of {@code slow} with the mean charge, in 1/e
 * @param fast the share for the pixel just before, in the same line and channel
 * @param lopsided the part of a given IPC kernel that is not symmetric: the share of a pixel that appears at each lag
 */
public record Trailing(double slow, double growth, double fast, Kernel lopsided) {
    static Trailing of(OptionValues values) {
        return new Trailing(
                values.find(LabOptions.TRAILING_SLOW).orElse(0.0) * Detector.PERCENT,
                values.find(LabOptions.TRAILING_GROWTH).orElse(0.0) * Detector.PPM,
                values.find(LabOptions.TRAILING_FAST).orElse(0.0) * Detector.PERCENT,
                LopsidedIpc.rest(values));
    }
}
