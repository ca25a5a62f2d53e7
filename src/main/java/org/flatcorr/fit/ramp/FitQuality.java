package org.flatcorr.fit.ramp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.flatcorr.base.Text;
import org.flatcorr.fit.pooled.LinearStep;
import org.flatcorr.fit.pooled.PooledFit;
import org.flatcorr.result.section.Goodness;
import org.flatcorr.stats.Spread;
import org.flatcorr.stats.Vectors;

/** What the residuals of the whole-ramp fit say: how noisy the tiles really are, and whether the model holds. */
final class FitQuality {
    /** A tile is rejected when its χ² is this many times the typical one, and far beyond chance. */
    private static final double OUTLIER = 3;

    /** Below this probability the pooled fit counts as poor. */
    private static final double POOR = 1e-4;

    private final int freedom;
    private final double[] reduced;
    private final double typical;
    private final Goodness goodness;

    FitQuality(PooledFit fit, LinearStep.Answer[] answers, PooledFit.Sample[] samples, int[] good) {
        int size = answers[good[0]].residual().length;
        freedom = size - answers[good[0]].parameters().length;
        reduced = new double[answers.length];
        for (int tile : good) {
            double[] residual = answers[tile].residual();
            reduced[tile] = Vectors.dot(residual, residual) * samples[tile].samples() / freedom;
        }
        double median =
                Spread.of(Arrays.stream(good).mapToDouble(tile -> reduced[tile]).toArray())
                                .median()
                        / Math.pow(1 - 2.0 / (9 * freedom), 3);
        // The measured scale counts only as far as it stands out from 1 by more than its own noise.
        double noise = Math.PI / (freedom * (double) good.length);
        double excess = (median - 1) * (median - 1);
        typical = Math.max(0.8, 1 + (median - 1) * Math.max(0, 1 - 4 * noise / Math.max(excess, Double.MIN_NORMAL)));
        int classes = fit.covariances().size();
        double[][] sums = new double[classes][size];
        double[] variances = new double[classes];
        for (int tile : good) {
            double weight = fit.weight(tile);
            Vectors.addScaled(sums[fit.classOf(tile)], answers[tile].residual(), weight);
            variances[fit.classOf(tile)] += weight * weight * scale(tile) / samples[tile].samples();
        }
        double chiSquared = 0;
        for (int c = 0; c < classes; c++) {
            chiSquared += Vectors.dot(sums[c], sums[c]) / variances[c];
        }
        goodness = new Goodness(chiSquared, classes * freedom);
    }

    /** A tile's χ² per degree of freedom. */
    double reduced(int tile) {
        return reduced[tile];
    }

    boolean isOutlier(int tile) {
        return !(reduced[tile] < typical * (OUTLIER + 6 * chance()));
    }

    /** The factor on a tile's formal covariance: the detector's, unless its own χ² is clearly higher. */
    double scale(int tile) {
        return reduced[tile] > typical * (1 + 5 * chance()) ? reduced[tile] : typical;
    }

    Goodness goodness() {
        return goodness;
    }

    /** The factor on detector-wide errors, which grow when the model does not describe the pooled statistics. */
    double inflation() {
        return isPoor() ? Math.sqrt(goodness.chiSquared() / goodness.degreesOfFreedom()) : 1;
    }

    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (isPoor()) {
            warnings.add(Text.format(
                    "The model does not describe the data: chi-squared is %.0f for %d degrees of freedom. The"
                            + " detector-wide errors were enlarged %.2f times, and the values may be biased beyond"
                            + " that. Look for saturation, persistence or an unsteady lamp, and try a shorter --range.",
                    goodness.chiSquared(), goodness.degreesOfFreedom(), inflation()));
        }
        if (typical > 1.3) {
            warnings.add(Text.format(
                    "The model does not describe single super-pixels: their chi-squared is typically %.2f per degree"
                            + " of freedom. All errors were scaled to match.",
                    typical));
        }
        return warnings;
    }

    private boolean isPoor() {
        return goodness.probability() < POOR;
    }

    private double chance() {
        return Math.sqrt(2.0 / freedom);
    }
}
