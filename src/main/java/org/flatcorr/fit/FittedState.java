package org.flatcorr.fit;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.flatcorr.fit.curve.MeanSignal;
import org.flatcorr.fit.curve.TileCurves;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Mechanism;

/** What the paper's three tests need of the fit that went before them. */
public final class FittedState {
    /** One tile's gain in e/DN, charge per frame in e, ramp curvature in 1/e and mean IPC. */
    public record Local(double gain, double charge, double beta, double alpha) {}

    /** Each good tile's values. */
    public final IntFunction<Local> local;

    /** The detector's mean ramp. */
    public final MeanSignal curve;

    /** The detector that explains the same data by one mechanism alone. Only all-order predictions ask for it. */
    public final Function<Mechanism, Detector> hypothesis;

    public FittedState(IntFunction<Local> local, MeanSignal curve, Function<Mechanism, Detector> hypothesis) {
        this.local = local;
        this.curve = curve;
        this.hypothesis = hypothesis;
    }

    /** With the detector's gain and IPC in every tile, so that no tile's noise enters its slopes twice. */
    public static FittedState pooled(Detector detector, TileCurves curves, Function<Mechanism, Detector> hypothesis) {
        double gain = detector.gain();
        return new FittedState(
                tile -> new Local(
                        gain,
                        gain * curves.of(tile).rate(),
                        -curves.of(tile).coefficient(2) / gain,
                        detector.ipc().mean()),
                curves.pooled(),
                hypothesis);
    }

    /** The detector with its whole kernel [K²a′ + KK′] put down to one mechanism. NL-IPC cannot give the odd part. */
    public static Detector recast(Detector detector, Mechanism mechanism) {
        Kernel ipc = detector.ipc().kernel();
        Kernel even = detector.bfe().evenPart();
        Kernel nlIpc = Kernel.ZERO;
        Kernel bfe = Kernel.ZERO;
        if (mechanism == Mechanism.BFE) {
            Kernel coupling = detector.ipc().coupling();
            Kernel inverse = Kernel.point(1).plus(coupling.times(-1)).plus(coupling.convolve(coupling));
            bfe = detector.bfe().plus(inverse.convolve(detector.nlIpc()).resized(Kernel.MEASURED_RADIUS));
        } else if (mechanism == Mechanism.NLIPC) {
            nlIpc = detector.nlIpc().plus(ipc.convolve(even).resized(Kernel.MEASURED_RADIUS));
            bfe = detector.bfe().plus(even.times(-1));
        }
        return new Detector(
                detector.gain(), detector.chargePerFrame(), detector.ipc(), nlIpc, bfe, detector.sumA(), List.of());
    }
}
