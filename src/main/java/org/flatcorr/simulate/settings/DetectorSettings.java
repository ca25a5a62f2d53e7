package org.flatcorr.simulate.settings;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.Kernel;
import org.flatcorr.option.OptionValues;
import org.flatcorr.simulate.Simulation;

/** The {@link Detector} that the options of {@link SimulationOptions#DETECTOR} describe. */
public final class DetectorSettings {
    private DetectorSettings() {}

    /** The detector as a characterization would find it: see {@link Simulation#detector}. */
    public static Detector truth(OptionValues values) {
        return seenFrom(detector(withKernelRead(values)), values.get(SimulationOptions.RESET_LEVEL));
    }

    /** The detector when empty. */
    public static Detector detector(OptionValues values) {
        double alpha = values.get(SimulationOptions.ALPHA);
        Ipc ipc = new Ipc(
                values.find(SimulationOptions.ALPHA_H).orElse(alpha) * Detector.PERCENT,
                values.find(SimulationOptions.ALPHA_V).orElse(alpha) * Detector.PERCENT,
                values.get(SimulationOptions.ALPHA_D) * Detector.PERCENT);
        double nlIpc = values.get(SimulationOptions.NLIPC);
        Ipc perElectron = new Ipc(
                values.find(SimulationOptions.NLIPC_H).orElse(nlIpc) * Detector.PPM,
                values.find(SimulationOptions.NLIPC_V).orElse(nlIpc) * Detector.PPM,
                0);
        Kernel area = values.get(SimulationOptions.BFE).times(values.get(SimulationOptions.BFE_SCALE));
        // A kernel typed to sum to zero should not get a Σa from rounding.
        double sum = Math.abs(area.sum()) < 1e-9 * area.largestMagnitude() ? 0 : area.sum();
        List<Double> curve = new ArrayList<>(List.of(values.get(SimulationOptions.BETA) * Detector.PPM));
        values.find(SimulationOptions.HIGHER_ORDERS).ifPresent(curve::addAll);
        return new Detector(
                values.get(SimulationOptions.GAIN),
                chargePerFrame(values),
                ipc,
                perElectron.coupling(),
                area.plus(Kernel.point(-sum)),
                values.find(SimulationOptions.SUM_A)
                        .map(given -> given * Detector.PPM)
                        .orElse(sum),
                curve);
    }

    public static double darkCharge(OptionValues values) {
        return values.get(SimulationOptions.DARK_CURRENT) * values.get(SimulationOptions.FRAME_TIME);
    }

    /** The values with the kernel of {@link SimulationOptions#BFE_FILE}, if there is one, as the option bfe. */
    public static OptionValues withKernelRead(OptionValues values) {
        if (values.has(SimulationOptions.BFE_FILE) && values.has(SimulationOptions.BFE)) {
            throw new InputException("Options bfe and bfe-file both set the kernel. Give only one.");
        }
        return values.find(SimulationOptions.BFE_FILE)
                .map(file -> values.with(SimulationOptions.BFE, KernelText.read(file)))
                .orElse(values);
    }

    /** The values with the charge per frame spelled out in place of a flux. */
    public static OptionValues asUsed(OptionValues values) {
        return values.with(SimulationOptions.CHARGE_PER_FRAME, chargePerFrame(values))
                .withAll(SimulationOptions.FLUX, List.of());
    }

    /** K + K′·Q̄. */
    public static Ipc ipcAt(Detector detector, double meanCharge) {
        return new Ipc(
                detector.ipc().horizontal() + detector.nlIpc().at(1, 0) * meanCharge,
                detector.ipc().vertical() + detector.nlIpc().at(0, 1) * meanCharge,
                detector.ipc().diagonal());
    }

    /** The same detector, with charge counted from {@code level} instead of from empty. */
    public static Detector seenFrom(Detector detector, double level) {
        if (level == 0) {
            return detector;
        }
        List<Double> betas = detector.nonLinearity();
        double[] terms = new double[betas.size() + 2];
        terms[1] = 1;
        for (int n = 0; n < betas.size(); n++) {
            terms[n + 2] = -betas.get(n);
        }
        double[] shifted = org.apache.commons.math3.analysis.polynomials.PolynomialsUtils.shift(terms, level);
        double efficiency = 1 + detector.sumA() * level;
        if (shifted[1] <= 0 || efficiency <= 0) {
            throw new InputException("At a reset level of " + Text.number(level)
                    + " e this detector no longer responds to light. Lower reset-level.");
        }
        return new Detector(
                detector.gain() / shifted[1],
                detector.chargePerFrame() * efficiency,
                ipcAt(detector, level),
                detector.nlIpc(),
                detector.bfe().times(1 / efficiency),
                detector.sumA() / efficiency,
                Arrays.stream(shifted)
                        .skip(2)
                        .mapToObj(term -> -term / shifted[1])
                        .toList());
    }

    private static double chargePerFrame(OptionValues values) {
        if (!values.has(SimulationOptions.FLUX)) {
            return values.get(SimulationOptions.CHARGE_PER_FRAME);
        }
        if (values.has(SimulationOptions.CHARGE_PER_FRAME)) {
            throw new InputException("Options flux and charge-per-frame both set the light. Give only one.");
        }
        return values.get(SimulationOptions.FLUX)
                        * values.get(SimulationOptions.QE)
                        * values.get(SimulationOptions.FRAME_TIME)
                + darkCharge(values);
    }
}
