package org.flatcorr.simulate.charge;

import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Kernel;
import org.flatcorr.option.OptionValues;
import org.flatcorr.simulate.random.Deviates;
import org.flatcorr.simulate.settings.Clocking;
import org.flatcorr.simulate.settings.Converter;
import org.flatcorr.simulate.settings.DetectorSettings;
import org.flatcorr.simulate.settings.NoiseLevels;
import org.flatcorr.simulate.settings.Schedule;
import org.flatcorr.simulate.settings.SimulationOptions;

/**
 * A simulation's options, checked and put in the form that its parts need.
 *
 * @param detector the detector as it is when empty
 * @param dark the dark charge per frame time, in e
 * @param resetLevel the charge that a reset leaves, in e
 * @param bias the signal of an empty pixel, in e
 * @param marksFullWells whether a full pixel is stored as the converter's saturated value
 */
public record Setup(
        Detector detector,
        double dark,
        double resetLevel,
        double bias,
        int substeps,
        boolean marksFullWells,
        Schedule schedule,
        Clocking clocking,
        PixelResponse pixels,
        CosmicRays cosmicRays,
        NoiseLevels noise,
        Converter converter,
        Deviates random) {
    /** The largest λ·Σ|a| of a step that is chosen unasked. The variance is then right to 3e-5. */
    private static final double LONGEST_STEP = 0.02;

    /** The largest that is accepted. */
    private static final double UNSTABLE_STEP = 0.5;

    public static Setup of(OptionValues values) {
        Detector detector = DetectorSettings.detector(values);
        double dark = DetectorSettings.darkCharge(values);
        if (dark > detector.chargePerFrame()) {
            throw new InputException("The dark current gives " + Text.number(dark) + " e per frame, more than the "
                    + Text.number(detector.chargePerFrame())
                    + " e of charge-per-frame, which includes it. Raise charge-per-frame, or give flux.");
        }
        Clocking clocking = Clocking.of(values);
        Deviates random = Deviates.of(values.get(SimulationOptions.SEED));
        int margin = ChargeField.margin(detector.areaKernel());
        return new Setup(
                detector,
                dark,
                values.get(SimulationOptions.RESET_LEVEL),
                values.get(SimulationOptions.BIAS),
                substeps(values, detector),
                values.has(SimulationOptions.SATURATED_VALUE),
                Schedule.of(values),
                clocking,
                new PixelResponse(values, random, clocking.geometry().active(), margin),
                CosmicRays.of(values),
                NoiseLevels.of(values),
                Converter.of(values),
                random);
    }

    private static int substeps(OptionValues values, Detector detector) {
        Kernel area = detector.areaKernel();
        double strength = detector.chargePerFrame()
                * Kernel.of(area.radius(), (dx, dy) -> Math.abs(area.at(dx, dy)))
                        .sum();
        int substeps = values.find(SimulationOptions.SUBSTEPS).orElse((int)
                Math.max(1, Math.min(SimulationOptions.MAX_SUBSTEPS, Math.ceil(strength / LONGEST_STEP))));
        if (strength / substeps > UNSTABLE_STEP) {
            throw new InputException(Text.format(
                    "One step would change the pixel areas by up to %.0f%%. Give more substeps, less charge per frame"
                            + " or a weaker kernel (its unit is ppm/e).",
                    100 * strength / substeps));
        }
        return substeps;
    }
}
