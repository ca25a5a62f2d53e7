package org.flatcorr.simulate;

import java.util.Optional;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Kernel;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.simulate.charge.AreaChange;
import org.flatcorr.simulate.charge.CosmicRays;
import org.flatcorr.simulate.charge.Flux;
import org.flatcorr.simulate.charge.Lamp;
import org.flatcorr.simulate.charge.PixelResponse;
import org.flatcorr.simulate.charge.Scene;
import org.flatcorr.simulate.charge.TrapHistory;
import org.flatcorr.simulate.charge.Traps;
import org.flatcorr.simulate.random.Deviates;
import org.flatcorr.simulate.readout.Electronics;
import org.flatcorr.simulate.settings.Clocking;
import org.flatcorr.simulate.settings.DetectorSettings;
import org.flatcorr.simulate.settings.LabOptions;
import org.flatcorr.simulate.settings.ResetGrid;
import org.flatcorr.simulate.settings.Schedule;
import org.flatcorr.simulate.settings.SimulationOptions;
import org.flatcorr.simulate.settings.Variation.Varied;
import org.flatcorr.simulate.settings.Variations;
import org.flatcorr.simulate.settings.VisibleLight;

/**
 * A simulation's options, checked and put in the form that its parts need.
 *
 * @param detector the nominal detector as it is when empty
 * @param isPolynomial whether the detector's polynomial is its whole response, with no table and no ripple
 * @param flux under the full lamp
 * @param resetLevel the charge that a reset leaves, in e
 * @param trapHistory empty without traps
 */
record Setup(
        Detector detector,
        boolean isPolynomial,
        Variations variations,
        Flux flux,
        Lamp lamp,
        Optional<VisibleLight> visible,
        Optional<ResetGrid> resetGrid,
        Optional<Scene> scene,
        double resetLevel,
        int substeps,
        Schedule schedule,
        PixelResponse pixels,
        Optional<TrapHistory> trapHistory,
        CosmicRays cosmicRays,
        Electronics electronics,
        Deviates random) {
    /** The largest λ·Σ|a| of a step that is chosen unasked. The variance is then right to 3e-5. */
    private static final double LONGEST_STEP = 0.02;

    /** The largest that is accepted. */
    private static final double UNSTABLE_STEP = 0.5;

    static Setup of(OptionValues values, Optional<Ramp> image) {
        LabOptions.check(values);
        Detector detector = DetectorSettings.detector(values);
        double dark = DetectorSettings.darkCharge(values);
        if (dark > detector.chargePerFrame()) {
            throw new InputException("The dark current gives " + Text.number(dark) + " e per frame, more than the "
                    + Text.number(detector.chargePerFrame())
                    + " e of charge-per-frame, which includes it. Raise charge-per-frame, or give flux.");
        }
        Clocking clocking = Clocking.of(values);
        Deviates random = Deviates.of(values.get(SimulationOptions.SEED));
        Region active = clocking.geometry().active();
        int margin = AreaChange.margin(detector.areaKernel());
        Region field = new Region(
                active.x() - margin, active.y() - margin, active.width() + 2 * margin, active.height() + 2 * margin);
        Variations variations = new Variations(values, clocking.geometry(), field, random);
        Flux flux = new Flux(detector.chargePerFrame() - dark, dark);
        double resetLevel = values.get(SimulationOptions.RESET_LEVEL);
        Schedule schedule = Schedule.of(values);
        Optional<ResetGrid> resetGrid = ResetGrid.of(values, schedule);
        Optional<Scene> scene = Scene.of(values, image, clocking.geometry(), field, random);
        Lamp lamp = new Lamp(values, flux, schedule);
        PixelResponse pixels = new PixelResponse(values, random, active, field, variations.of(Varied.LIGHT));
        return new Setup(
                detector,
                !values.has(SimulationOptions.RESPONSE_POINTS) && !values.has(SimulationOptions.CONVERTER_RIPPLE),
                variations,
                flux,
                lamp,
                VisibleLight.of(values),
                resetGrid,
                scene,
                resetLevel,
                substeps(
                        values,
                        detector.chargePerFrame() + scene.map(Scene::peak).orElse(0.0),
                        detector,
                        variations),
                schedule,
                pixels,
                Traps.of(values)
                        .map(traps -> new TrapHistory(traps, pixels, lamp, schedule, detector.sumA(), resetLevel)),
                CosmicRays.of(values),
                Electronics.of(values, detector, variations, clocking, random),
                random);
    }

    Geometry geometry() {
        return electronics.clocking().geometry();
    }

    private static int substeps(OptionValues values, double mostCharge, Detector detector, Variations variations) {
        Kernel area = detector.areaKernel();
        double strength = mostCharge
                * Kernel.of(area.radius(), (dx, dy) -> Math.abs(area.at(dx, dy)))
                        .sum()
                * variations.of(Varied.LIGHT).largest()
                * Math.max(
                        variations.of(Varied.BFE).largest(),
                        variations.of(Varied.SUM_A).largest());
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
