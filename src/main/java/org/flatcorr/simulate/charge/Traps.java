package org.flatcorr.simulate.charge;

import java.util.Optional;
import org.flatcorr.model.Detector;
import org.flatcorr.option.OptionValues;
import org.flatcorr.simulate.settings.LabOptions;

/**
 * A detector's charge traps. A pixel's trapped charge T relaxes towards ρ·Q, for the density ρ and the charge Q that
 * it has collected since the reset.
 *
 * @param density the mean ρ
 * @param scatter the rms of ρ between pixels, as a fraction of its mean
 * @param captureTime the time constant while T is below ρ·Q, in frame times
 * @param releaseTime that while T is above; empty if every reset empties the traps
 */
public record Traps(double density, double scatter, double captureTime, Optional<Double> releaseTime) {
    /** Empty if the detector has none. */
    public static Optional<Traps> of(OptionValues values) {
        return values.find(LabOptions.TRAPS)
                .filter(percent -> percent > 0)
                .map(percent -> new Traps(
                        percent * Detector.PERCENT,
                        values.find(LabOptions.TRAP_SCATTER).orElse(0.0) * Detector.PERCENT,
                        values.find(LabOptions.TRAP_TIME).orElse(LabOptions.DEFAULT_TRAP_TIME),
                        values.find(LabOptions.TRAP_RELEASE)));
    }

    /** Whether trapped charge outlasts a reset. */
    boolean persist() {
        return releaseTime.isPresent();
    }
}
