package org.flatcorr.fit.paper;

import java.util.function.UnaryOperator;
import org.flatcorr.model.Ipc;

/**
 * The unknowns of the first-order equations of Hirata &amp; Choi 2020 (eqs. 69 and 80), for one tile.
 *
 * @param gain g in e/DN; NaN if the equations have no solution
 * @param charge I·Δt, the charge per frame in e
 * @param beta the ramp curvature β_r (eq. 68) in 1/e
 */
record LeadingSolution(double gain, double charge, Ipc ipc, double beta) {
    private static final LeadingSolution NONE = new LeadingSolution(Double.NaN, Double.NaN, Ipc.NONE, Double.NaN);

    /** At this α a pixel would keep no more of its own signal than each neighbour gets. Real ones are near 0.02. */
    private static final double LARGEST_ALPHA = 0.2;

    /** An iteration gains about a digit, so only one that has no fixed point takes this many. */
    private static final int MAX_ITERATIONS = 500;

    /** The change of ln g and α together at which an iteration stops: far below their noise, and above rounding. */
    private static final double CONVERGED = 1e-11;

    /** Solves the equations by fixed-point iteration, as the paper does; {@code step} takes each of them in turn. */
    static LeadingSolution iterate(LeadingSolution start, UnaryOperator<LeadingSolution> step) {
        LeadingSolution now = step.apply(start);
        for (int i = 0; i < MAX_ITERATIONS; i++) {
            LeadingSolution next = step.apply(now);
            if (Math.abs(next.gain / now.gain - 1) + Math.abs(next.ipc.mean() - now.ipc.mean()) < CONVERGED) {
                return next;
            }
            now = next;
        }
        return NONE;
    }

    /** Whether a detector could have these values. */
    boolean isPhysical() {
        return gain > 0 && charge > 0 && Double.isFinite(gain + beta) && Math.abs(ipc.mean()) < LARGEST_ALPHA;
    }
}
