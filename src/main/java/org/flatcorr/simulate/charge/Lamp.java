package org.flatcorr.simulate.charge;

import java.util.List;
import java.util.Optional;
import org.flatcorr.base.Text;
import org.flatcorr.model.Detector;
import org.flatcorr.option.OptionException;
import org.flatcorr.option.OptionValues;
import org.flatcorr.simulate.settings.Exposure;
import org.flatcorr.simulate.settings.LabOptions;
import org.flatcorr.simulate.settings.LampLevel;
import org.flatcorr.simulate.settings.Schedule;

/** Gives each exposure its {@link ExposureLight}: its level, its drift and its extra pattern. */
public final class Lamp {
    private final Flux full;
    private final List<Double> drifts;
    private final Optional<List<Integer>> groups;

    /** For a lamp that gives the flux {@code full} when it is not dimmed. */
    public Lamp(OptionValues values, Flux full, Schedule schedule) {
        this.full = full;
        drifts = values.find(LabOptions.LAMP_DRIFT).orElse(List.of(0.0)).stream()
                .map(percent -> perFrameTime(percent, schedule))
                .toList();
        groups = values.find(LabOptions.PATTERN_GROUPS);
        checkStaysLit(schedule);
    }

    public ExposureLight during(Exposure exposure) {
        Flux flux = full.dimmed(exposure.lamp());
        if (!exposure.isFlat()) {
            return new ExposureLight(flux, 0, ExposureLight.NO_PATTERN);
        }
        int flat = exposure.number();
        return new ExposureLight(
                flux,
                ofFlat(drifts, flat),
                groups.map(list -> ofFlat(list, flat)).orElse(flat));
    }

    /** The value for a flat that is numbered from 1. The last value repeats. */
    private static <T> T ofFlat(List<T> values, int flat) {
        return values.get(Math.min(flat, values.size()) - 1);
    }

    private static double perFrameTime(double percent, Schedule schedule) {
        if (percent == 0) {
            return 0;
        }
        LampLevel brightest = schedule.levels().stream()
                .filter(level -> level.light() == schedule.brightest())
                .findFirst()
                .orElseThrow();
        int duration = schedule.duration(schedule.flats(brightest));
        if (duration == 0) {
            throw new OptionException(
                    LabOptions.LAMP_DRIFT,
                    "Option lamp-drift is the rise during the brightest flat, which ends at its reset. Give it more"
                            + " frames.");
        }
        return percent * Detector.PERCENT / duration;
    }

    private void checkStaysLit(Schedule schedule) {
        int flat = 0;
        for (LampLevel level : schedule.levels()) {
            int duration = schedule.duration(schedule.flats(level));
            for (int i = 0; i < level.flats(); i++) {
                double fall = -ofFlat(drifts, ++flat) * duration;
                if (fall > 1) {
                    throw new OptionException(
                            LabOptions.LAMP_DRIFT,
                            Text.format(
                                    "Option lamp-drift would dim the light by %.0f%% during flat %d. Give less drift or"
                                            + " a shorter flat.",
                                    100 * fall, flat));
                }
            }
        }
    }
}
