package org.flatcorr.model.theory;

import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.time.Frames;
import org.flatcorr.model.time.ReadPattern;

/**
 * C_abcd(Δ) = Cov[S_b(x) − S_a(x), S_d(x+Δ) − S_c(x+Δ)] in DN², without read noise, as either theory predicts it.
 */
public final class CorrelationModel {
    private CorrelationModel() {}

    /**
     * The mean of C_abcd over {@code shifts} translations in time, by 0, 1, … frames.
     *
     * @param sinceReset the read pattern, timed from the reset
     */
    public static Kernel predict(
            Order order, Detector detector, ReadPattern sinceReset, Frames frames, int shifts, int radius) {
        List<Frames> translated =
                IntStream.range(0, shifts).mapToObj(frames::shifted).toList();
        Kernel sum = order == Order.ALL_ORDER
                ? new AllOrderModel(detector, sinceReset, radius).sum(translated, radius)
                : translated.stream()
                        .map(f -> masterEquation(detector, TimeFactors.of(sinceReset, f)))
                        .reduce(Kernel.ZERO, Kernel::plus);
        return sum.times(1.0 / shifts).resized(radius);
    }

    /** The master equation of Hirata &amp; Choi 2020: first order in a, β and K′. */
    private static Kernel masterEquation(Detector detector, TimeFactors t) {
        double current = detector.chargePerFrame();
        double squared = current * current;
        Ipc ipc = detector.ipc();
        Kernel k2 = ipc.squared();
        Kernel k2a = k2.convolve(detector.areaKernel());
        double curved = detector.beta() * (squared * t.nonLinear() + current * t.overlap());
        double centre = -2 * curved
                + ipc.mean() * detector.beta() * (16 * squared * t.nonLinear() + 12 * current * t.overlap());
        double h = -4 * ipc.horizontal() * curved;
        double v = -4 * ipc.vertical() * curved;
        Kernel classical = Kernel.ofRows(new double[] {0, v, 0}, new double[] {h, centre, h}, new double[] {0, v, 0});
        return k2.times(current * t.overlap() + squared * detector.sumA() * t.sigma() / 2)
                .plus(k2a.times(squared * (t.product() - t.tau()) / 2))
                .plus(k2a.flipped().times(squared * (t.product() + t.tau()) / 2))
                .plus(classical)
                .plus(ipc.kernel().convolve(detector.nlIpc()).times(squared * t.nonLinear()))
                .times(1 / (detector.gain() * detector.gain()));
    }
}
