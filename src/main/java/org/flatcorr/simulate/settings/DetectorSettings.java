package org.flatcorr.simulate.settings;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.analysis.polynomials.PolynomialsUtils;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.Kernel;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.simulate.text.KernelText;

/** The {@link Detector} that the options of {@link SimulationOptions#DETECTOR} describe. */
public final class DetectorSettings {
    /** The options that {@link LopsidedIpc#KERNEL} replaces. */
    public static final List<Option<?>> SYMMETRIC_IPC = List.of(
            SimulationOptions.ALPHA, SimulationOptions.ALPHA_H, SimulationOptions.ALPHA_V, SimulationOptions.ALPHA_D);

    private DetectorSettings() {}

    /**
     * The detector that a characterization would find, as the source of a prediction. That must be the same in every
     * pixel and have a polynomial response: an {@link InputException} otherwise.
     */
    public static Detector truth(OptionValues values) {
        for (Option<?> option : List.of(
                SimulationOptions.RESPONSE,
                SimulationOptions.RESPONSE_POINTS,
                SimulationOptions.CONVERTER_RIPPLE,
                SimulationOptions.VARY,
                LopsidedIpc.KERNEL,
                VisibleLight.QUANTUM_YIELD)) {
            if (values.has(option)) {
                throw new InputException(
                        "The settings have " + option.name() + ", but a prediction from settings needs a"
                                + " uniform detector with a polynomial response and symmetric IPC, under infrared light. Characterize the ramps, and give result.");
            }
        }
        return nominalTruth(withFilesRead(values));
    }

    /** The nominal detector at the reset and under the brightest lamp level. */
    public static Detector nominalTruth(OptionValues values) {
        double dimming = (1 - LampLevel.brightest(values)) * (chargePerFrame(values) - darkCharge(values));
        return seenFrom(detector(values, chargePerFrame(values) - dimming), values.get(SimulationOptions.RESET_LEVEL));
    }

    /** The nominal detector when empty: under the full lamp, with no variation, and linear if it has a table. */
    public static Detector detector(OptionValues values) {
        return detector(values, chargePerFrame(values));
    }

    private static Detector detector(OptionValues values, double chargePerFrame) {
        double alpha = values.get(SimulationOptions.ALPHA);
        Ipc ipc = LopsidedIpc.symmetric(values)
                .orElse(new Ipc(
                        values.find(SimulationOptions.ALPHA_H).orElse(alpha) * Detector.PERCENT,
                        values.find(SimulationOptions.ALPHA_V).orElse(alpha) * Detector.PERCENT,
                        values.get(SimulationOptions.ALPHA_D) * Detector.PERCENT));
        double nlIpc = values.get(SimulationOptions.NLIPC);
        Ipc perElectron = new Ipc(
                values.find(SimulationOptions.NLIPC_H).orElse(nlIpc) * Detector.PPM,
                values.find(SimulationOptions.NLIPC_V).orElse(nlIpc) * Detector.PPM,
                0);
        Kernel area = values.get(SimulationOptions.BFE).times(values.get(SimulationOptions.BFE_SCALE));
        // A kernel typed to sum to zero should not get a Σa from rounding.
        double sum = Math.abs(area.sum()) < 1e-9 * area.largestMagnitude() ? 0 : area.sum();
        double beta = values.has(SimulationOptions.RESPONSE_POINTS) ? 0 : values.get(SimulationOptions.BETA);
        List<Double> curve = new ArrayList<>(List.of(beta * Detector.PPM));
        values.find(SimulationOptions.HIGHER_ORDERS).ifPresent(curve::addAll);
        return new Detector(
                values.get(SimulationOptions.GAIN),
                chargePerFrame,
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

    /** The values with the contents of a kernel file as the option bfe, and of a response file as response-points. */
    public static OptionValues withFilesRead(OptionValues values) {
        refuseBoth(values, SimulationOptions.BFE, SimulationOptions.BFE_FILE, "kernel");
        refuseBoth(values, SimulationOptions.RESPONSE, SimulationOptions.RESPONSE_POINTS, "response curve");
        for (Option<?> table : List.of(SimulationOptions.RESPONSE, SimulationOptions.RESPONSE_POINTS)) {
            refuseBoth(values, table, SimulationOptions.BETA, "non-linearity");
            refuseBoth(values, table, SimulationOptions.HIGHER_ORDERS, "non-linearity");
        }
        for (Option<?> alpha : SYMMETRIC_IPC) {
            refuseBoth(values, LopsidedIpc.KERNEL, alpha, "IPC");
        }
        OptionValues withKernel = values.find(SimulationOptions.BFE_FILE)
                .map(file -> values.with(SimulationOptions.BFE, KernelText.read(file)))
                .orElse(values);
        return values.find(SimulationOptions.RESPONSE)
                .map(file -> withKernel.with(SimulationOptions.RESPONSE_POINTS, ResponseFile.read(file)))
                .orElse(withKernel);
    }

    /** The values with the charge per frame spelled out in place of a flux, and all variations in one list. */
    public static OptionValues asUsed(OptionValues values) {
        List<Variation> variations = Variations.given(values);
        return values.with(SimulationOptions.CHARGE_PER_FRAME, chargePerFrame(values))
                .withAll(SimulationOptions.FLUX, List.of())
                .withAll(SimulationOptions.VARY, variations.isEmpty() ? List.of() : List.of(variations));
    }

    /** K + K′·Q̄ (Hirata &amp; Choi 2020, eq. 10). */
    public static Ipc ipcAt(Detector detector, double meanCharge) {
        return new Ipc(
                detector.ipc().horizontal() + detector.nlIpc().at(1, 0) * meanCharge,
                detector.ipc().vertical() + detector.nlIpc().at(0, 1) * meanCharge,
                detector.ipc().diagonal());
    }

    /** Throws an {@link InputException} unless the curve's slope and the pixels' area are positive at a reset level. */
    public static void checkResponds(double slope, double efficiency, double level) {
        if (slope <= 0 || efficiency <= 0) {
            throw new InputException("At a reset level of " + Text.number(level)
                    + " e this detector no longer responds to light. Lower reset-level.");
        }
    }

    /**
     * The same detector, with charge counted from {@code level} instead of from empty: the polynomial of Hirata &amp;
     * Choi 2020, eq. 7, is expanded about that charge, and the areas of eq. 31 are taken relative to theirs there.
     */
    private static Detector seenFrom(Detector detector, double level) {
        if (level == 0) {
            return detector;
        }
        List<Double> betas = detector.nonLinearity();
        double[] terms = new double[betas.size() + 2];
        terms[1] = 1;
        for (int n = 0; n < betas.size(); n++) {
            terms[n + 2] = -betas.get(n);
        }
        double[] shifted = PolynomialsUtils.shift(terms, level);
        double efficiency = 1 + detector.sumA() * level;
        checkResponds(shifted[1], efficiency, level);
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
        refuseBoth(values, SimulationOptions.FLUX, SimulationOptions.CHARGE_PER_FRAME, "light");
        return values.get(SimulationOptions.FLUX)
                        * values.get(SimulationOptions.QE)
                        * values.get(SimulationOptions.FRAME_TIME)
                + darkCharge(values);
    }

    private static void refuseBoth(OptionValues values, Option<?> one, Option<?> other, String what) {
        if (values.has(one) && values.has(other)) {
            throw new InputException(
                    "Options " + one.name() + " and " + other.name() + " both set the " + what + ". Give only one.");
        }
    }
}
