package org.flatcorr.model.theory;

import java.util.function.DoubleBinaryOperator;
import org.flatcorr.model.time.Frames;
import org.flatcorr.model.time.ReadPattern;

/**
 * The time factors of C_abcd in the master equation of Hirata &amp; Choi 2020 (eq. 51). The first is in frame times,
 * and the others in their squares.
 *
 * <p>The paper gives them case by case. Here each is f(a,c) − f(a,d) − f(b,c) + f(b,d) for a function f of two read
 * times, which holds for frames in any order. For frames that average several reads, f is the mean over those reads. A
 * read before the reset counts as one at the reset.
 *
 * @param overlap t_abcd (eq. 18), the time that the two intervals share. For a ≤ c ≤ b ≤ d it is t_b − t_c, which
 *     the paper misprints.
 * @param nonLinear T_abcd (eq. 25), which multiplies β and NL-IPC
 * @param sigma σ_abcd (eq. 46), which multiplies Σa
 * @param tau τ_abcd (eq. 47), which multiplies the odd part of the BFE kernel
 * @param product t_ab·t_cd, which multiplies its even part
 */
public record TimeFactors(double overlap, double nonLinear, double sigma, double tau, double product) {
    /** The factors for frames of a pattern that is timed from the reset. */
    public static TimeFactors of(ReadPattern sinceReset, Frames frames) {
        return new TimeFactors(
                combine(sinceReset, frames, Math::min),
                combine(sinceReset, frames, (s, t) -> (s + t) * Math.min(s, t)),
                combine(sinceReset, frames, (s, t) -> Math.min(s, t) * Math.min(s, t)),
                combine(sinceReset, frames, (s, t) -> (t - s) * Math.min(s, t)),
                combine(sinceReset, frames, (s, t) -> s * t));
    }

    private static double combine(ReadPattern pattern, Frames f, DoubleBinaryOperator factor) {
        return mean(pattern, f.a(), f.c(), factor)
                - mean(pattern, f.a(), f.d(), factor)
                - mean(pattern, f.b(), f.c(), factor)
                + mean(pattern, f.b(), f.d(), factor);
    }

    private static double mean(ReadPattern pattern, int first, int second, DoubleBinaryOperator factor) {
        double[] firstReads = pattern.reads(first);
        double[] secondReads = pattern.reads(second);
        double sum = 0;
        for (double s : firstReads) {
            for (double t : secondReads) {
                sum += factor.applyAsDouble(Math.max(0, s), Math.max(0, t));
            }
        }
        return sum / (firstReads.length * secondReads.length);
    }
}
