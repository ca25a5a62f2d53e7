package org.flatcorr.fit.paper;

import java.util.function.UnaryOperator;
import org.flatcorr.fit.curve.RampCurve;
import org.flatcorr.measure.paper.PaperStatistics;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.time.Frames;

/**
 * The equations of Hirata &amp; Choi 2020, "Characterization based on flat fields", for one tile. Their misprints are
 * corrected as docs/method.md lists. Times are counted from the reset.
 */
public final class LeadingOrder {
    private static final int MAX_ITERATIONS = 500;
    private static final double CONVERGED = 1e-11;

    /** Gain in e/DN, charge per frame in e, IPC, and ramp curvature in 1/e. The gain is NaN without a solution. */
    record Solution(double gain, double charge, Ipc ipc, double beta) {
        boolean isPhysical() {
            return gain > 0 && charge > 0 && Double.isFinite(gain + beta) && Math.abs(ipc.mean()) < 0.2;
        }
    }

    private final PaperStatistics tile;
    private final PaperSettings settings;
    private final Frames frames;
    private final double a;
    private final double b;
    private final double c;
    private final double d;

    LeadingOrder(PaperStatistics tile, PaperSettings settings) {
        this.tile = tile;
        this.settings = settings;
        frames = settings.frames();
        a = settings.time(frames.a());
        b = settings.time(frames.b());
        c = settings.time(frames.c());
        d = settings.time(frames.d());
    }

    /** The slope of mean against variance between the intervals a to b and a to d. */
    public static double rawGain(PaperStatistics tile, int a, int b, int d) {
        return (tile.median(a, d) - tile.median(a, b)) / (tile.variance(a, d) - tile.variance(a, b));
    }

    public double rawGain() {
        return rawGain(tile, frames.a(), frames.b(), frames.d());
    }

    PaperStatistics.Neighbours neighbours() {
        return tile.neighbours(frames.a(), frames.d());
    }

    /** The gain corrected for IPC alone, with α = C·g/(2M). */
    double ipcGain() {
        double raw = rawGain();
        double signal = tile.median(frames.a(), frames.d());
        PaperStatistics.Neighbours n = neighbours();
        return iterate(new Solution(raw, 1, Ipc.NONE, 0), s -> {
                    Ipc ipc = new Ipc(
                            n.horizontal() * s.gain() / (2 * signal), n.vertical() * s.gain() / (2 * signal), 0);
                    return new Solution(raw * zeroLag(ipc), 1, ipc, 0);
                })
                .gain();
    }

    /** The basic characterization's five equations. */
    Solution basic() {
        double raw = rawGain();
        double curvature = -tile.curvature() / (c + d - a - b);
        double level = tile.median(frames.a(), frames.d()) / ((d - a) * (1 - curvature * (a + d)));
        PaperStatistics.Neighbours n = neighbours();
        return iterate(new Solution(raw, raw * level, Ipc.NONE, 0), s -> {
            double gain = raw * zeroLag(s.ipc()) / (1 + curvature * (3 * b + 3 * d - 4 * a));
            double unit = 2 * level * (d - a) / gain * (1 - 4 * s.ipc().mean() - 4 * curvature * d);
            Ipc ipc = new Ipc(n.horizontal() / unit, n.vertical() / unit, 0);
            return new Solution(gain, gain * level, ipc, curvature / (gain * level));
        });
    }

    /** Method 1: [K²a′ + KK′] from the non-overlapping correlation, which sees the kernel at the opposite lag. */
    Kernel kernel(Solution s) {
        double level = s.charge() / s.gain();
        double h = 4 * s.ipc().horizontal() * s.beta();
        double v = 4 * s.ipc().vertical() * s.beta();
        double centre = 2 * (1 - 8 * s.ipc().mean()) * s.beta();
        return tile.nonOverlapping()
                .flipped()
                .times(1 / (level * level * (b - a) * (d - c)))
                .plus(Kernel.ofRows(new double[] {0, v, 0}, new double[] {h, centre, h}, new double[] {0, v, 0}));
    }

    /** The advanced characterization: its six equations and Method 1 in turn, starting from the basic solution. */
    Solution advanced(SlidStatistics slid, RampCurve quadratic) {
        Solution solution = basic();
        if (!solution.isPhysical()) {
            // One pair of intervals is far noisier than the advanced statistics, and is needed only to start from.
            solution = solve(slid, quadratic, Kernel.ZERO);
        }
        for (int cycle = 0; cycle < settings.advanced().orElseThrow().cycles(); cycle++) {
            solution = solve(slid, quadratic, kernel(solution));
        }
        return solution;
    }

    private Solution solve(SlidStatistics slid, RampCurve quadratic, Kernel kernel) {
        PaperSettings.Advanced advanced = settings.advanced().orElseThrow();
        int mu = advanced.mu();
        int muPrime = advanced.muPrime();
        double level = quadratic.level();
        double curvature = -quadratic.shape()[0];
        double ends = mu * (a + mu) - muPrime * (a + muPrime) + (d - a - mu) / 2 * (mu - muPrime);
        double meanEnd = (d + a + mu) / 2;
        double onVariance = level * level * byMechanism(mu * mu - muPrime * muPrime, 2 * ends);
        double onNeighbour = level * level * byMechanism(mu * mu, 2 * mu * meanEnd);
        double variance = slid.varianceGain() - onVariance * kernel.at(0, 0);
        double horizontal = slid.neighbours().horizontal() - onNeighbour * kernel.mirrorAverage(1, 0);
        double vertical = slid.neighbours().vertical() - onNeighbour * kernel.mirrorAverage(0, 1);
        double diagonal = slid.neighbours().diagonal() - onNeighbour * kernel.mirrorAverage(1, 1);
        return iterate(new Solution(1, level, Ipc.NONE, 0), s -> {
            Ipc k = s.ipc();
            double gain = level * (zeroLag(k) * (mu - muPrime) - 4 * (1 - 8 * k.mean()) * curvature * ends) / variance;
            double beta = curvature / (gain * level);
            double unit = 2 * level * mu / gain;
            double centre = 1 - 4 * k.mean() - 4 * k.diagonal();
            double curved = centre - 4 * (curvature * meanEnd + beta / 2);
            Ipc ipc = new Ipc(
                    (horizontal / unit - 2 * k.vertical() * k.diagonal()) / curved,
                    (vertical / unit - 2 * k.horizontal() * k.diagonal()) / curved,
                    (diagonal / unit - k.horizontal() * k.vertical()) / centre);
            return new Solution(gain, gain * level, ipc, beta);
        });
    }

    private double byMechanism(double bfe, double nlIpc) {
        return switch (settings.advanced().orElseThrow().mechanism()) {
            case NONE -> 0;
            case BFE -> bfe;
            case NLIPC -> nlIpc;
        };
    }

    /** [K²](0,0). */
    private static double zeroLag(Ipc k) {
        double centre = 1 - 4 * k.mean() - 4 * k.diagonal();
        return centre * centre
                + 2 * (k.horizontal() * k.horizontal() + k.vertical() * k.vertical())
                + 4 * k.diagonal() * k.diagonal();
    }

    private static Solution iterate(Solution start, UnaryOperator<Solution> step) {
        Solution now = step.apply(start);
        for (int i = 0; i < MAX_ITERATIONS; i++) {
            Solution next = step.apply(now);
            if (Math.abs(next.gain() / now.gain() - 1)
                            + Math.abs(next.ipc().mean() - now.ipc().mean())
                    < CONVERGED) {
                return next;
            }
            now = next;
        }
        return new Solution(Double.NaN, Double.NaN, Ipc.NONE, Double.NaN);
    }
}
