package org.flatcorr.measure.noise;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.flatcorr.stats.Vectors;

/**
 * Fits a ramp by a line plus a signal that switches between two levels, by k-means. Its likelihood, with that of the
 * switches as a Markov chain, is set against the better of white noise and a random walk about a line, each of any size.
 * An instance is for one thread, and holds the last fit.
 */
final class TwoLevelFit {
    /** Shorter ramps fit two levels by chance. */
    static final int FEWEST_FRAMES = 8;

    private static final int ITERATIONS = 3;

    /** A ramp with this many times the usual variance of a read needs an explanation, so two levels pay no penalty. */
    private static final double ROUGH = 2.5;

    /** Half the logarithm of the frames, for the one added parameter (Schwarz's criterion). */
    private final double penalty;

    private final RampMoments moments;
    private final int frames;
    private final double[] times;
    private final double timeSquares;
    private final boolean[] high;
    private final double[] values;

    private double prior;
    private double logOdds;
    private double slope;
    private double jump;
    private double weight;
    private int switches;
    private boolean falls;

    TwoLevelFit(RampMoments moments) {
        this.moments = moments;
        frames = moments.steps() + 1;
        penalty = Math.log(frames) / 2;
        times = IntStream.range(0, frames).mapToDouble(moments::time).toArray();
        double centre = StatUtils.mean(times);
        Arrays.setAll(times, k -> times[k] - centre);
        timeSquares = Vectors.dot(times, times);
        high = new boolean[frames];
        values = new double[frames];
    }

    /** Gives the logarithm of the odds for two levels; −∞ if the ramp cannot tell. */
    double fit(float[] ramp, double usualVariance) {
        logOdds = Double.NEGATIVE_INFINITY;
        if (frames < FEWEST_FRAMES) {
            return logOdds;
        }
        double mean = SharedLevels.mean(ramp, 0, frames);
        Arrays.setAll(values, k -> ramp[k] - mean);
        double plainSlope = Vectors.dot(times, values) / timeSquares;
        double white = Vectors.dot(values, values) - plainSlope * plainSlope * timeSquares;
        double walk = 0;
        double meanRate = (values[frames - 1] - values[0]) / moments.span();
        for (int k = 0; k < frames - 1; k++) {
            walk += Math.pow(values[k + 1] - values[k] - meanRate * moments.duration(k), 2);
        }
        // Among pixels that are far rougher than usual, telegraph pixels are common.
        prior = white > ROUGH * usualVariance * (frames - 2) ? penalty : 0;
        // A long stay on one level tilts the plain line, so the dark current of the neighbours is tried as well.
        tryFrom(0, plainSlope, white, Math.min(white, walk));
        tryFrom(plainSlope, plainSlope, white, Math.min(white, walk));
        return logOdds;
    }

    private void tryFrom(double start, double plainSlope, double white, double rival) {
        double tilt = start;
        double lowest = Double.POSITIVE_INFINITY;
        double highest = Double.NEGATIVE_INFINITY;
        for (int k = 0; k < frames; k++) {
            lowest = Math.min(lowest, values[k] - tilt * times[k]);
            highest = Math.max(highest, values[k] - tilt * times[k]);
        }
        double middle = (lowest + highest) / 2;
        double size = 0;
        double room = 0;
        double spread = 0;
        for (int iteration = 0; iteration < ITERATIONS; iteration++) {
            double count = 0;
            double withTime = 0;
            double withValues = 0;
            for (int k = 0; k < frames; k++) {
                high[k] = values[k] - tilt * times[k] > middle;
                if (high[k]) {
                    count++;
                    withTime += times[k];
                    withValues += values[k];
                }
            }
            // Least squares for the levels' distance, after the line is projected out.
            spread = count * (1 - count / frames);
            room = spread - withTime * withTime / timeSquares;
            size = (withValues - plainSlope * withTime) / room;
            if (!(size > 0 && room > 0)) {
                return;
            }
            tilt = plainSlope - size * withTime / timeSquares;
            middle = size * (0.5 - count / frames);
        }
        int changes = 0;
        boolean down = false;
        for (int k = 1; k < frames; k++) {
            changes += high[k] == high[k - 1] ? 0 : 1;
            down |= high[k - 1] && !high[k];
        }
        double chance = Math.min(0.5, (double) changes / (frames - 1));
        double left = Math.max(white - size * size * room, white * 1e-9);
        double odds = (frames - 3) / 2.0 * Math.log(rival / left)
                + changes * Math.log(chance)
                + (frames - 1 - changes) * Math.log1p(-chance)
                - penalty
                + prior;
        if (odds > logOdds) {
            logOdds = odds;
            slope = tilt;
            jump = size;
            weight = room / spread;
            switches = changes;
            falls = down;
        }
    }

    double logOdds() {
        return logOdds;
    }

    double slope() {
        return slope;
    }

    /** The weight of that slope, against that of a plain line's. */
    double weight() {
        return weight;
    }

    /** The distance between the levels. */
    double jump() {
        return jump;
    }

    int switches() {
        return switches;
    }

    /** Whether any switch goes down. */
    boolean falls() {
        return falls;
    }
}
