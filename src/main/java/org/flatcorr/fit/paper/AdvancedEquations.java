package org.flatcorr.fit.paper;

import java.util.List;
import java.util.function.Function;
import org.flatcorr.model.time.FrameInterval;

import org.flatcorr.fit.curve.RampCurve;
import org.flatcorr.measure.paper.Neighbours;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.Kernel;

/**
 * The first-order equations of the advanced characterization, Hirata &amp; Choi 2020, eqs. 80–82, for one tile. With I
 * in e per frame, and K₀ = 1 − 4α − 4α_D,
 *
 * <pre>
 * ΔV̄  = (I/g²)·{[K²](0,0)·(μ − μ′) − 4(1 − 8α)·β_r·I·E} + Err[ΔV̄]
 * C̄_H = 2(I/g²)·μ·{[K₀ − 4β_r·(I·t̄ + ½)]·α_H + 2α_V·α_D} + Err[C̄_H],  and C̄_V likewise
 * C̄_D = 2(I/g²)·μ·{K₀·α_D + α_H·α_V} + Err[C̄_D]
 *
 * t̄ = (t_d + t_a + μ)/2
 * E = μ·(t_a + μ) − μ′·(t_a + μ′) + (μ − μ′)·(t_d − t_a − μ)/2
 * </pre>
 *
 * <p>The other two equations, for c₀ and c₁, say that the mean ramp gives I/g and β_r·I. Each Err is (I/g)² times the
 * kernel [K²a′ + KK′] at that lag, times a factor that depends on the mechanism:
 *
 * <pre>
 *                    Err[ΔV̄]     Err[C̄]
 * none               0           0
 * BFE (eq. 81)       μ² − μ′²    μ²
 * NL-IPC (eq. 82)    2E          2μ·t̄
 * </pre>
 *
 * <p>Misprints corrected here: eq. 80 has a stray factor α_V in C̄_D, and drops α_D from [K²](0,0). Eqs. 81 and 82 lack
 * Err[C̄_D]. Every term of eq. 82 lacks the factor 2. The paper's a and d are times from the reset, not frame numbers.
 */
final class AdvancedEquations {
    /** The four statistics less their Err terms, in DN². */
    private record WithoutKernel(double deltaV, double horizontal, double vertical, double diagonal) {}

    private final SlidStatistics measured;
    private final PaperSettings.Advanced advanced;
    private final int mu;
    private final int muPrime;

    /** I/g, in DN per frame. */
    private final double dnPerFrame;

    /** β_r·I, per frame. */
    private final double betaI;

    /** t̄: the mean time at which the intervals of μ frames end. */
    private final double meanEnd;

    /** E: the mean of an interval's length times its end time, for those of μ frames less that for those of μ′. */
    private final double lengthTimesEnd;

    /** For a tile's statistics, and the fit of eq. 79 to its mean ramp. */
    AdvancedEquations(SlidStatistics measured, RampCurve quadratic, PaperSettings settings) {
        this(measured, quadratic, settings, settings.frames().a(), settings.frames().d());
    }

    /** For intervals that slide from frame a to frame d. */
    private AdvancedEquations(SlidStatistics measured, RampCurve quadratic, PaperSettings settings, int a, int d) {
        this.measured = measured;
        advanced = settings.advanced().orElseThrow();
        mu = advanced.mu();
        muPrime = advanced.muPrime();
        dnPerFrame = quadratic.rate();
        betaI = -quadratic.shape()[0];
        double ta = settings.time(a);
        double td = settings.time(d);
        meanEnd = (td + ta + mu) / 2;
        lengthTimesEnd = mu * (ta + mu) - muPrime * (ta + muPrime) + (td - ta - mu) / 2 * (mu - muPrime);
    }

    /** The equations read forwards: what a solution and its kernel predict for any run of the intervals of μ frames. */
    static Function<List<FrameInterval>, SlidStatistics> along(
            LeadingSolution solution, Kernel ipnl, RampCurve quadratic, PaperSettings settings) {
        return run -> new AdvancedEquations(
                        new SlidStatistics(0, Neighbours.ZERO),
                        quadratic,
                        settings,
                        run.get(0).from(),
                        run.get(run.size() - 1).to())
                .predict(solution, ipnl);
    }

    /** With nothing measured, the statistics less their Err terms are minus those terms. */
    private SlidStatistics predict(LeadingSolution solution, Kernel ipnl) {
        WithoutKernel less = subtractErrorTerms(ipnl);
        Ipc ipc = solution.ipc();
        double scale = neighbourScale(solution.gain());
        double centre = curvedCentre(solution.beta(), ipc);
        return new SlidStatistics(
                deltaVTimesGain(ipc) / solution.gain() - less.deltaV,
                new Neighbours(
                        scale * (centre * ipc.horizontal() + 2 * ipc.vertical() * ipc.diagonal()) - less.horizontal,
                        scale * (centre * ipc.vertical() + 2 * ipc.horizontal() * ipc.diagonal()) - less.vertical,
                        scale * (ipc.centre() * ipc.diagonal() + ipc.horizontal() * ipc.vertical()) - less.diagonal,
                        0));
    }

    /** The solution, given the kernel [K²a′ + KK′] in 1/e. */
    LeadingSolution solve(Kernel ipnl) {
        WithoutKernel statistics = subtractErrorTerms(ipnl);
        return LeadingSolution.iterate(new LeadingSolution(1, dnPerFrame, Ipc.NONE, 0), last -> {
            double gain = gain(statistics, last.ipc());
            double beta = betaI / (gain * dnPerFrame);
            return new LeadingSolution(gain, gain * dnPerFrame, ipc(statistics, gain, beta, last.ipc()), beta);
        });
    }

    /** Eqs. 81 and 82. */
    private WithoutKernel subtractErrorTerms(Kernel ipnl) {
        double onVariance = dnPerFrame * dnPerFrame * byMechanism(mu * mu - muPrime * muPrime, 2 * lengthTimesEnd);
        double onNeighbour = dnPerFrame * dnPerFrame * byMechanism(mu * mu, 2 * mu * meanEnd);
        Neighbours c = measured.neighbours();
        return new WithoutKernel(
                measured.deltaV() - onVariance * ipnl.at(0, 0),
                c.horizontal() - onNeighbour * ipnl.mirrorAverage(1, 0),
                c.vertical() - onNeighbour * ipnl.mirrorAverage(0, 1),
                c.diagonal() - onNeighbour * ipnl.mirrorAverage(1, 1));
    }

    private double byMechanism(double bfe, double nlIpc) {
        return switch (advanced.mechanism()) {
            case NONE -> 0;
            case BFE -> bfe;
            case NLIPC -> nlIpc;
        };
    }

    /** The equation for ΔV̄, solved for g. */
    private double gain(WithoutKernel statistics, Ipc ipc) {
        return deltaVTimesGain(ipc) / statistics.deltaV;
    }

    private double deltaVTimesGain(Ipc ipc) {
        double shotNoise = ipc.varianceFactor() * (mu - muPrime);
        double lostToCurvature = 4 * (1 - 8 * ipc.mean()) * betaI * lengthTimesEnd;
        return dnPerFrame * (shotNoise - lostToCurvature);
    }

    private double neighbourScale(double gain) {
        return 2 * dnPerFrame * mu / gain;
    }

    private double curvedCentre(double beta, Ipc ipc) {
        return ipc.centre() - 4 * (betaI * meanEnd + beta / 2);
    }

    /**
     * The equations for C̄_H, C̄_V and C̄_D, each solved for its own α, with the {@code last} IPC in the small terms.
     */
    private Ipc ipc(WithoutKernel statistics, double gain, double beta, Ipc last) {
        double scale = neighbourScale(gain);
        double curvedCentre = curvedCentre(beta, last);
        return new Ipc(
                (statistics.horizontal / scale - 2 * last.vertical() * last.diagonal()) / curvedCentre,
                (statistics.vertical / scale - 2 * last.horizontal() * last.diagonal()) / curvedCentre,
                (statistics.diagonal / scale - last.horizontal() * last.vertical()) / last.centre());
    }
}
