package org.flatcorr.model.theory;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.ClassicalRungeKuttaIntegrator;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Lag;
import org.flatcorr.model.time.Frames;
import org.flatcorr.model.time.ReadPattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The all-order model against a step-by-step integration of the moment equations of Hirata &amp; Choi 2020 (eqs. 36, 39
 * and 42), lag by lag. That shares neither the model's Fourier transform nor its closed forms. With C(Δ) the covariance
 * of Q(x) at the earlier time and Q(x + Δ) at the later,
 *
 * <pre>
 * dQ̄/dt    = I·(1 + Σa·Q̄)
 * dC(Δ)/dt = δ(Δ)·dQ̄/dt + I·Σ a(Δ′)·[C(Δ + Δ′) + C(Δ − Δ′)]   while both times advance
 * dC(Δ)/dt = I·Σ a(Δ′)·C(Δ + Δ′)                              while the later one does
 * </pre>
 */
class MomentEquationsTest {
    /** The covariance falls by about 20 per pixel, so cutting it off here changes nothing. */
    private static final int RADIUS = 9;

    private static final List<Lag> LAGS = Lag.within(RADIUS);
    private static final int MEAN = LAGS.size();
    private static final double STEP = 0.25;

    private static final double GAIN = 1.9;
    private static final double CURRENT = 1500;
    private static final double BETA = 0.8e-6;
    private static final double CUBIC = 3e-12;
    private static final Ipc IPC = new Ipc(0.013, 0.022, 0.002);
    private static final Ipc NL_IPC = new Ipc(0.06e-6, 0.11e-6, 0);

    /** Lopsided, and with a sum that is not zero. */
    private static final Kernel AREA = Kernel.ofRows(
                    new double[] {0, 0.3, 0.1}, new double[] {0.1, -2.4, 0.9}, new double[] {0.05, 0.4, 0})
            .times(1e-6);

    @ParameterizedTest
    @ValueSource(strings = {"3,11,13,21", "3,21,3,21", "3,13,7,21", "25,36,2,17", "1,2,1,2"})
    void theModelSolvesThem(String text) {
        Frames f = Frames.SYNTAX.parser().apply(text);
        Kernel expected = signalCovariance(f.a(), f.c())
                .plus(signalCovariance(f.b(), f.d()))
                .plus(signalCovariance(f.a(), f.d())
                        .plus(signalCovariance(f.b(), f.c()))
                        .times(-1));
        Detector detector = new Detector(GAIN, CURRENT, IPC, NL_IPC.coupling(), Kernel.ZERO, 0, List.of(BETA, CUBIC))
                .withAreaKernel(AREA);
        Kernel model = CorrelationModel.predict(
                Order.ALL_ORDER, detector, ReadPattern.even(36).sinceReset(1), f, 1, 2);
        for (Lag lag : Lag.MEASURED) {
            assertEquals(expected.at(lag), model.at(lag), 1e-8 * expected.largestMagnitude(), lag.toString());
        }
    }

    /** Cov[S(x) in one frame, S(x + Δ) in another]. Frame 1 is read at the reset. */
    private static Kernel signalCovariance(int frame, int other) {
        if (frame > other) {
            return signalCovariance(other, frame).flipped();
        }
        double[] early = advance(new double[MEAN + 1], frame - 1, true);
        double[] late = advance(early, other - frame, false);
        return readout(early[MEAN]).convolve(readout(late[MEAN])).convolve(covariance(late));
    }

    /** The change of the signal with the charge in each nearby pixel, at a mean charge (eqs. 7, 8 and 10). */
    private static Kernel readout(double charge) {
        double slope = (1 - 2 * BETA * charge - 3 * CUBIC * charge * charge) / GAIN;
        return IPC.kernel().plus(NL_IPC.coupling().times(charge)).times(slope);
    }

    /** A state is C at each of {@link #LAGS}, and then Q̄. */
    private static Kernel covariance(double[] state) {
        return Kernel.of(RADIUS, (dx, dy) -> state[(dy + RADIUS) * (2 * RADIUS + 1) + dx + RADIUS]);
    }

    private static double[] advance(double[] start, double time, boolean bothTimes) {
        FirstOrderDifferentialEquations equations = new FirstOrderDifferentialEquations() {
            @Override
            public int getDimension() {
                return MEAN + 1;
            }

            @Override
            public void computeDerivatives(double t, double[] state, double[] rates) {
                Kernel c = covariance(state);
                List<Lag> sources = Lag.within(AREA.radius());
                rates[MEAN] = CURRENT * (1 + AREA.sum() * state[MEAN]);
                for (int i = 0; i < MEAN; i++) {
                    int dx = LAGS.get(i).dx();
                    int dy = LAGS.get(i).dy();
                    rates[i] = bothTimes && dx == 0 && dy == 0 ? rates[MEAN] : 0;
                    for (Lag source : sources) {
                        double ofEarlier = bothTimes ? c.at(dx - source.dx(), dy - source.dy()) : 0;
                        rates[i] += CURRENT * AREA.at(source) * (c.at(dx + source.dx(), dy + source.dy()) + ofEarlier);
                    }
                }
            }
        };
        double[] state = start.clone();
        if (time > 0) {
            new ClassicalRungeKuttaIntegrator(STEP).integrate(equations, 0, start, time, state);
        }
        return state;
    }
}
