package org.flatcorr.model.theory;

import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Transfer;
import org.flatcorr.model.time.Frames;
import org.flatcorr.model.time.ReadPattern;

/**
 * C_abcd(Δ) = Cov[S_b(x) − S_a(x), S_d(x+Δ) − S_c(x+Δ)] (Hirata &amp; Choi 2020, eq. 12) in DN², without read
 * noise, as either theory predicts it.
 */
public final class CorrelationModel {
    /**
     * What a prediction is made for.
     *
     * @param transfer takes the place of the detector's polynomial in the all-order model. The first order has only β.
     */
    public record Subject(Detector detector, Transfer transfer) {
        /** A detector with its own polynomial. */
        public static Subject of(Detector detector) {
            return new Subject(detector, detector);
        }

        /** The mean signal in DN at a time since the reset. */
        public double meanSignal(double time) {
            return transfer.signal(detector.meanCharge(time));
        }
    }

    private CorrelationModel() {}

    /**
     * The mean of C_abcd over {@code shifts} translations in time, by 0, 1, … frames. This is eq. 14, which is
     * printed without its factor 1/n.
     *
     * @param sinceReset the read pattern, timed from the reset
     */
    public static Kernel predict(
            Order order, Detector detector, ReadPattern sinceReset, Frames frames, int shifts, int radius) {
        return predict(order, Subject.of(detector), sinceReset, frames, shifts, radius);
    }

    /** The same for any response curve. */
    public static Kernel predict(
            Order order, Subject subject, ReadPattern sinceReset, Frames frames, int shifts, int radius) {
        Detector detector = subject.detector;
        List<Frames> translated =
                IntStream.range(0, shifts).mapToObj(frames::shifted).toList();
        Kernel sum = order == Order.ALL_ORDER
                ? new AllOrderModel(
                                detector,
                                time -> subject.transfer.response(detector.meanCharge(time)),
                                sinceReset,
                                radius)
                        .sum(translated, radius)
                : translated.stream()
                        .map(f -> masterEquation(detector, TimeFactors.of(sinceReset, f)))
                        .reduce(Kernel.ZERO, Kernel::plus);
        return sum.times(1.0 / shifts).resized(radius);
    }

    /**
     * The master equation, eq. 51: first order in a, β and K′. The equal-interval and the non-overlapping correlations
     * (eqs. 52–58) are its special cases, so their misprints do not enter.
     *
     * <pre>
     * g²·C_abcd(Δ) = (I·t_abcd + ½I²·Σa·σ)·[K²](Δ)
     *              + ½I²·(t_ab·t_cd − τ)·[K²a](Δ) + ½I²·(t_ab·t_cd + τ)·[K²a](−Δ)
     *              − 2β·(I²T + I·t_abcd) + αβ·(16I²T + 12I·t_abcd)   at Δ = (0,0)
     *              − 4α_H·β·(I²T + I·t_abcd)                         at (±1,0), and α_V at (0,±1)
     *              + I²T·[KK′](Δ)
     * </pre>
     */
    private static Kernel masterEquation(Detector detector, TimeFactors t) {
        double current = detector.chargePerFrame();
        double squared = current * current;
        Ipc ipc = detector.ipc();
        Kernel k2 = ipc.squared();
        Kernel k2a = k2.convolve(detector.areaKernel());
        Kernel shotNoise = k2.times(current * t.overlap() + squared * detector.sumA() * t.sigma() / 2);
        double curved = detector.beta() * (squared * t.nonLinear() + current * t.overlap());
        Kernel nonLinearity = Kernel.cross(
                -2 * curved
                        + ipc.mean() * detector.beta() * (16 * squared * t.nonLinear() + 12 * current * t.overlap()),
                -4 * ipc.horizontal() * curved,
                -4 * ipc.vertical() * curved);
        Kernel nlIpc = ipc.kernel().convolve(detector.nlIpc()).times(squared * t.nonLinear());
        return shotNoise
                .plus(k2a.times(squared * (t.product() - t.tau()) / 2))
                .plus(k2a.flipped().times(squared * (t.product() + t.tau()) / 2))
                .plus(nonLinearity)
                .plus(nlIpc)
                .times(1 / (detector.gain() * detector.gain()));
    }
}
