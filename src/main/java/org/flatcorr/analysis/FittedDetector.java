package org.flatcorr.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Mechanism;
import org.flatcorr.model.Transfer;
import org.flatcorr.model.theory.CorrelationModel;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.section.ResponseCurve;

/** The {@link Detector} that a characterization found, for predictions. */
public final class FittedDetector {
    private static final int DECONVOLUTION_ROUNDS = 60;

    private FittedDetector() {}

    /**
     * The detector-wide values of a result; empty if it has no gain. The kernel of the paper's fits is put down to the
     * BFE, unless the result's setting ipnl is nlipc.
     */
    public static Optional<CorrelationModel.Subject> of(Result result) {
        ToDoubleFunction<Quantity> value = quantity -> result.find(quantity)
                .map(column -> column.detector().value())
                .filter(Double::isFinite)
                .orElse(0.0);
        double gain = value.applyAsDouble(Quantities.GAIN);
        if (gain <= 0) {
            return Optional.empty();
        }
        Ipc ipc = new Ipc(
                value.applyAsDouble(Quantities.ALPHA_H) * Detector.PERCENT,
                value.applyAsDouble(Quantities.ALPHA_V) * Detector.PERCENT,
                value.applyAsDouble(Quantities.ALPHA_D) * Detector.PERCENT);
        Kernel nlIpc = new Ipc(value.applyAsDouble(Quantities.NLIPC_H), value.applyAsDouble(Quantities.NLIPC_V), 0)
                .coupling()
                .times(Detector.PPM);
        Kernel bfe = kernel(Quantities.BFE, value);
        if (result.find(Quantities.BFE.at(0, 0)).isEmpty()) {
            Kernel ipnl = kernel(Quantities.IPNL, value);
            if (result.provenance().mechanism().equals(Optional.of(Mechanism.NLIPC))) {
                nlIpc = deconvolved(ipnl.evenPart(), ipc.kernel());
            } else {
                bfe = deconvolved(ipnl, ipc.squared());
            }
        }
        double sumA = value.applyAsDouble(Quantities.SUM_A) * Detector.PPM;
        Detector detector = new Detector(
                gain,
                value.applyAsDouble(Quantities.CHARGE_PER_FRAME),
                ipc,
                nlIpc,
                bfe,
                sumA,
                curve(value, gain, sumA));
        return Optional.of(new CorrelationModel.Subject(
                detector,
                result.section(ResponseCurve.KIND)
                        .filter(ResponseCurve::flexible)
                        .<Transfer>map(curve -> new TabulatedTransfer(curve, sumA))
                        .orElse(detector)));
    }

    private static Kernel kernel(Quantities.KernelQuantities keys, ToDoubleFunction<Quantity> value) {
        return Kernel.of(Kernel.MEASURED_RADIUS, (dx, dy) -> value.applyAsDouble(keys.at(dx, dy)) * Detector.PPM);
    }

    /** The kernel that gives {@code blurred}, within its radius, when convolved with {@code blur}. */
    private static Kernel deconvolved(Kernel blurred, Kernel blur) {
        Kernel sharp = blurred;
        for (int round = 0; round < DECONVOLUTION_ROUNDS; round++) {
            sharp = sharp.plus(blurred).plus(blur.convolve(sharp).times(-1)).resized(blurred.radius());
        }
        return sharp;
    }

    /** The β's of S(Q), from the mean ramp S(I·t) and I·t = ln(1 + Σa·Q)/Σa. */
    private static List<Double> curve(ToDoubleFunction<Quantity> value, double gain, double sumA) {
        double[] logarithm = new double[Quantities.MAX_ORDER + 1];
        for (int n = 1; n < logarithm.length; n++) {
            logarithm[n] = Math.pow(-sumA, n - 1) / n;
        }
        boolean hasPolynomial = value.applyAsDouble(Quantities.nonLinearity(2)) != 0;
        PolynomialFunction exposure = new PolynomialFunction(logarithm);
        PolynomialFunction power = exposure;
        PolynomialFunction signal = exposure;
        for (int n = 2; n <= (hasPolynomial ? Quantities.MAX_ORDER : 2); n++) {
            double coefficient = hasPolynomial
                    ? value.applyAsDouble(Quantities.nonLinearity(n)) / Math.pow(gain, n - 1)
                    : -value.applyAsDouble(Quantities.BETA) * Detector.PPM;
            power = power.multiply(exposure);
            signal = signal.add(power.multiply(new PolynomialFunction(new double[] {coefficient})));
        }
        return Arrays.stream(signal.getCoefficients())
                .limit(Quantities.MAX_ORDER + 1)
                .skip(2)
                .mapToObj(term -> -term)
                .toList();
    }
}
