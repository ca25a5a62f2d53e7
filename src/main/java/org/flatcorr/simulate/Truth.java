package org.flatcorr.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.Kernel;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.quantity.DiffusionQuantities;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.quantity.ResetQuantities;
import org.flatcorr.simulate.numeric.CurvePoint;
import org.flatcorr.simulate.settings.DetectorSettings;
import org.flatcorr.simulate.settings.FactorMap;
import org.flatcorr.simulate.settings.Variation.Varied;

/**
 * What a perfect analysis finds in a part of the array, at the reset and under the brightest lamp level.
 *
 * <p>A pixel's output S(Q) has the gain 1/S′ and β = −S″/2S′ (Hirata &amp; Choi 2020, eq. 7). A reset level Q₀
 * multiplies the current by W = 1 + Σa·Q₀ (eq. 31) and divides the kernel by it. The gain of a region is 1/mean(1/g)
 * over its light-sensitive pixels, and every other parameter is the plain mean.
 */
final class Truth {
    private final Setup setup;
    private final Detector nominal;

    /** For a simulation whose truth would be {@code nominal} without any variation, table or ripple. */
    Truth(Setup setup, Detector nominal) {
        this.setup = setup;
        this.nominal = nominal;
    }

    /** Whether any two pixels have different true values. */
    boolean varies() {
        return setup.variations().affect(Varied.values())
                || setup.electronics().converter().differsBetweenChannels();
    }

    /** The values in their printed units, with those of visible light and of single-pixel resets where there are any. */
    Map<Quantity, Double> values(Region region) {
        Detector detector = in(region);
        Map<Quantity, Double> values = Quantities.of(detector);
        setup.visible().ifPresent(light -> {
            values.put(DiffusionQuantities.QUANTUM_YIELD, light.quantumYield() / Detector.PERCENT);
            values.put(DiffusionQuantities.XX, light.xx());
            values.put(DiffusionQuantities.YY, light.yy());
            values.put(DiffusionQuantities.XY, light.xy());
        });
        if (setup.resetGrid().isPresent()) {
            Kernel shares =
                    detector.ipc().kernel().plus(setup.electronics().trailing().lopsided());
            for (int dy = -1; dy <= 1; dy++) {
                for (int dx = -1; dx <= 1; dx++) {
                    values.put(ResetQuantities.at(dx, dy), shares.at(dx, dy) / Detector.PERCENT);
                }
            }
        }
        return values;
    }

    Detector in(Region region) {
        Region pixels = region.intersect(setup.geometry().active());
        if (pixels.area() == 0) {
            throw new IllegalArgumentException(region + " has no light-sensitive pixel");
        }
        if (varies()) {
            return mean(pixels);
        }
        return setup.isPolynomial() ? nominal : mean(new Region(pixels.x(), pixels.y(), 1, 1));
    }

    private Detector mean(Region pixels) {
        Detector empty = setup.detector();
        double level = setup.resetLevel();
        FactorMap lights = setup.variations().of(Varied.LIGHT);
        FactorMap kernels = setup.variations().of(Varied.BFE);
        FactorMap sums = setup.variations().of(Varied.SUM_A);
        double slope = 0;
        double beta = 0;
        double current = 0;
        double kernel = 0;
        double sumA = 0;
        for (int y = pixels.y(); y < pixels.yEnd(); y++) {
            for (int x = pixels.x(); x < pixels.xEnd(); x++) {
                CurvePoint output = setup.electronics().output(level, x, y);
                double ownSum = empty.sumA() * sums.at(x, y);
                double efficiency = 1 + ownSum * level;
                DetectorSettings.checkResponds(output.slope(), efficiency, level);
                slope += output.slope();
                beta -= output.curvature() / (2 * output.slope());
                current += efficiency
                        * setup.flux()
                                .dimmed(setup.schedule().brightest() * lights.at(x, y))
                                .total();
                kernel += kernels.at(x, y) / efficiency;
                sumA += ownSum / efficiency;
            }
        }
        double count = (double) pixels.area();
        double nlIpc = meanFactor(Varied.NLIPC, pixels);
        return new Detector(
                count / slope,
                current / count,
                ipc(pixels, nlIpc * level),
                empty.nlIpc().times(nlIpc),
                empty.bfe().times(kernel / count),
                sumA / count,
                nonLinearity(beta / count, meanFactor(Varied.BETA, pixels)));
    }

    /** α + α′·Q̄ (eq. 11), where {@code charge} is Q̄ times the factor on α′. */
    private Ipc ipc(Region pixels, double charge) {
        Detector empty = setup.detector();
        double alpha = meanFactor(Varied.ALPHA, pixels);
        return new Ipc(
                empty.ipc().horizontal() * alpha + empty.nlIpc().at(1, 0) * charge,
                empty.ipc().vertical() * alpha + empty.nlIpc().at(0, 1) * charge,
                empty.ipc().diagonal() * meanFactor(Varied.ALPHA_D, pixels));
    }

    /** β, and the higher orders that the options gave. A table or a ripple adds none. */
    private List<Double> nonLinearity(double beta, double factor) {
        List<Double> terms = new ArrayList<>(List.of(beta));
        nominal.nonLinearity().stream().skip(1).forEach(term -> terms.add(term * factor));
        return terms;
    }

    private double meanFactor(Varied what, Region pixels) {
        FactorMap map = setup.variations().of(what);
        if (!map.varies()) {
            return 1;
        }
        double sum = 0;
        for (int y = pixels.y(); y < pixels.yEnd(); y++) {
            for (int x = pixels.x(); x < pixels.xEnd(); x++) {
                sum += map.at(x, y);
            }
        }
        return sum / (double) pixels.area();
    }
}
