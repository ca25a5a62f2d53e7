package org.flatcorr.fit.paper;

import org.flatcorr.fit.curve.RampCurve;
import org.flatcorr.measure.paper.Neighbours;
import org.flatcorr.measure.paper.PaperStatistics;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.time.Frames;

/**
 * The first-order analysis of one tile in Hirata &amp; Choi 2020: the basic characterization (eq. 69), Method 1
 * (eqs. 71–72), and the cycle between Method 1 and the {@link AdvancedEquations}. Times are in frames from the reset.
 */
final class LeadingOrder {
    private final PaperStatistics tile;
    private final PaperSettings settings;
    private final Frames frames;
    private final double ta;
    private final double tb;
    private final double tc;
    private final double td;

    LeadingOrder(PaperStatistics tile, PaperSettings settings) {
        this.tile = tile;
        this.settings = settings;
        frames = settings.frames();
        ta = settings.time(frames.a());
        tb = settings.time(frames.b());
        tc = settings.time(frames.c());
        td = settings.time(frames.d());
    }

    /** ĝ_abad (eq. 59) in e/DN. */
    double rawGain() {
        return tile.rawGain(frames.a(), frames.b(), frames.d());
    }

    /** C_H and C_V (eq. 65) from frame a to frame d. */
    Neighbours neighbours() {
        return tile.neighbours(frames.a(), frames.d());
    }

    /** The gain corrected for IPC alone, in e/DN: g = ĝ·[K²](0,0), with α = C·g/(2·M_ad). NaN without a solution. */
    double ipcGain() {
        double raw = rawGain();
        double signal = tile.median(frames.a(), frames.d());
        Neighbours c = neighbours();
        return LeadingSolution.iterate(new LeadingSolution(raw, 1, Ipc.NONE, 0), last -> {
                    Ipc ipc = new Ipc(
                            c.horizontal() * last.gain() / (2 * signal), c.vertical() * last.gain() / (2 * signal), 0);
                    return new LeadingSolution(raw * ipc.varianceFactor(), 1, ipc, 0);
                })
                .gain();
    }

    /**
     * The basic characterization, eq. 69. It takes α_D, the BFE and NL-IPC to be zero.
     *
     * <pre>
     * frac_dslope = −β_r·I·(t_c + t_d − t_a − t_b)
     * M_ad        = (I/g)·t_ad·[1 − β_r·I·(t_a + t_d)]
     * ĝ_abad      = g·[1 + β_r·I·(3t_b + 3t_d − 4t_a)] / [K²](0,0)
     * C_H         = 2·(I/g²)·t_ad·α_H·(1 − 4α − 4β_r·I·t_d),  and C_V likewise
     * </pre>
     *
     * <p>The first two give β_r·I and I/g outright. The others are iterated for g and the IPC. The first is only of
     * first order even for a parabolic ramp: it makes β_r·I too large by the fraction β_r·I·(t_a + t_b).
     */
    LeadingSolution basic() {
        double betaI = -tile.curvature() / (tc + td - ta - tb);
        double dnPerFrame = tile.median(frames.a(), frames.d()) / ((td - ta) * (1 - betaI * (ta + td)));
        double raw = rawGain();
        Neighbours c = neighbours();
        return LeadingSolution.iterate(new LeadingSolution(raw, raw * dnPerFrame, Ipc.NONE, 0), last -> {
            double gain = raw * last.ipc().varianceFactor() / (1 + betaI * (3 * tb + 3 * td - 4 * ta));
            double perAlpha =
                    2 * dnPerFrame * (td - ta) / gain * (1 - 4 * last.ipc().mean() - 4 * betaI * td);
            Ipc ipc = new Ipc(c.horizontal() / perAlpha, c.vertical() / perAlpha, 0);
            return new LeadingSolution(gain, gain * dnPerFrame, ipc, betaI / (gain * dnPerFrame));
        });
    }

    /**
     * Method 1, eqs. 71–72: the 5×5 kernel [K²a′ + KK′] in 1/e. The correlation sees the kernel at the opposite lag.
     *
     * <pre>
     * [K²a′ + KK′](Δ) = g²/(I²·t_ab·t_cd)·C_abcd(−Δ) + 2(1 − 8α)·β_r   at Δ = (0,0)
     *                                                + 4α_H·β_r        at (±1,0), and α_V at (0,±1)
     * </pre>
     */
    Kernel kernel(LeadingSolution solution) {
        double dnPerFrame = solution.charge() / solution.gain();
        double h = 4 * solution.ipc().horizontal() * solution.beta();
        double v = 4 * solution.ipc().vertical() * solution.beta();
        double centre = 2 * (1 - 8 * solution.ipc().mean()) * solution.beta();
        return tile.nonOverlapping()
                .flipped()
                .times(1 / (dnPerFrame * dnPerFrame * (tb - ta) * (td - tc)))
                .plus(Kernel.cross(centre, h, v));
    }

    /**
     * The advanced characterization (section 5.3). Its equations need the kernel, and Method 1 needs their solution, so
     * the two take turns, starting from the basic solution.
     *
     * @param quadratic the fit of eq. 79 to the tile's mean ramp
     */
    LeadingSolution advanced(RampCurve quadratic) {
        AdvancedEquations equations = new AdvancedEquations(SlidStatistics.of(tile, settings), quadratic, settings);
        LeadingSolution solution = basic();
        if (!solution.isPhysical()) {
            // One pair of intervals is far noisier than the advanced statistics, and is needed only to start from.
            solution = equations.solve(Kernel.ZERO);
        }
        for (int cycle = 0; cycle < settings.advanced().orElseThrow().cycles(); cycle++) {
            solution = equations.solve(kernel(solution));
        }
        return solution;
    }
}
