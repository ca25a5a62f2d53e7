package org.flatcorr.simulate.readout;

import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Ipc;
import org.flatcorr.simulate.charge.Flux;
import org.flatcorr.simulate.settings.DetectorSettings;
import org.flatcorr.simulate.settings.Variation.Varied;
import org.flatcorr.simulate.settings.Variations;

/**
 * The IPC at one read: α + α′·Q̄ (Hirata &amp; Choi 2020, eq. 11). From a reset level Q₀ the mean charge grows as
 * Q̄ = Q₀ + (1 + Σa·Q₀)·(exp(Σa·I·t) − 1)/Σa (eq. 37), with each pixel's own I and Σa where they vary.
 *
 * @param flux the mean since the reset
 * @param resetLevel Q₀ in e
 * @param time frame times since the reset
 */
public record Couplings(Detector detector, Variations variations, Flux flux, double resetLevel, int time) {
    boolean vary() {
        return variations.affect(Varied.ALPHA, Varied.ALPHA_D, Varied.NLIPC)
                || (isNonLinear() && variations.affect(Varied.LIGHT, Varied.SUM_A));
    }

    /** The couplings of every pixel, if they do not {@link #vary}. */
    Ipc common() {
        return DetectorSettings.ipcAt(detector, commonCharge());
    }

    /** Fills in each pixel's Q̄, for a row in the field's coordinates. */
    void fillMeanCharges(int row, float[] out) {
        if (!variations.affect(Varied.LIGHT, Varied.SUM_A)) {
            Arrays.fill(out, (float) commonCharge());
            return;
        }
        float[] light = variations.of(Varied.LIGHT).fieldRow(row);
        float[] sums = variations.of(Varied.SUM_A).fieldRow(row);
        for (int x = 0; x < out.length; x++) {
            out[x] = (float) meanCharge(light[x], detector.sumA() * sums[x]);
        }
    }

    private double commonCharge() {
        double sumA = detector.sumA();
        double collected = sumA == 0 ? flux.total() * time : StrictMath.expm1(sumA * flux.total() * time) / sumA;
        return resetLevel + (1 + sumA * resetLevel) * collected;
    }

    /** Fills in each pixel's own couplings along x and along y, for a row in the field's coordinates. */
    void fill(int row, float[] horizontal, float[] vertical) {
        float[] alpha = variations.of(Varied.ALPHA).fieldRow(row);
        float[] nlIpc = variations.of(Varied.NLIPC).fieldRow(row);
        float[] light = variations.of(Varied.LIGHT).fieldRow(row);
        float[] sums = variations.of(Varied.SUM_A).fieldRow(row);
        double growthH = detector.nlIpc().at(1, 0);
        double growthV = detector.nlIpc().at(0, 1);
        boolean nonLinear = isNonLinear();
        for (int x = 0; x < alpha.length; x++) {
            double charge = nonLinear ? nlIpc[x] * meanCharge(light[x], detector.sumA() * sums[x]) : 0;
            horizontal[x] = (float) (detector.ipc().horizontal() * alpha[x] + growthH * charge);
            vertical[x] = (float) (detector.ipc().vertical() * alpha[x] + growthV * charge);
        }
    }

    private boolean isNonLinear() {
        return detector.nlIpc().at(1, 0) != 0 || detector.nlIpc().at(0, 1) != 0;
    }

    private double meanCharge(double lightFactor, double sumA) {
        double arrived = (flux.light() * lightFactor + flux.dark()) * time;
        return resetLevel + (1 + sumA * resetLevel) * (sumA == 0 ? arrived : FastMath.expm1(sumA * arrived) / sumA);
    }
}
