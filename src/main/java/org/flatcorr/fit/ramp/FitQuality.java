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

/**
 * What the residuals of the whole-ramp fit say: how noisy the tiles really are, and whether the model holds. See
 * "Solving" in docs/ramp-fit.md.
 *
 * <p>The statistics' covariance is only a Gaussian approximation, so the tiles' own χ² set its scale. Their residuals
 * are then averaged, in which noise shrinks and a fault of the model does not. The χ² of that average is the fit's.
 */
final class FitQuality {
    /** A tile is rejected when its χ² is this many times the typical one, and {@link #OUTLIER_SIGMAS} σ beyond that. */
    private static final double OUTLIER = 3;

    private static final double OUTLIER_SIGMAS = 6;

    /** A tile whose χ² is this many standard deviations above the typical one has its errors scaled by its own. */
    private static final double OWN_SCALE_SIGMAS = 5;

    /** The covariance is never scaled down further than this, since it is right to a few per cent. */
    private static final double LEAST_SCALE = 0.8;

    /** From this typical χ² per degree of freedom we warn. */
    private static final double ROUGH = 1.3;

    /** Below this probability the pooled fit counts as poor. */
    private static final double POOR = 1e-4;

    private final int freedom;
    private final double[] reduced;
    private final double typical;
    private final Goodness goodness;
    private final double[] meanResidual;
    private final double samples;

    /**
     * Judges the answers of the {@code good} tiles.
     *
     * @param constraints the number of values that were held
     * @param curvePenalty |η|², the χ² that moving the response curve cost the mean ramps; see {@link CurveDoubt}
     */
    FitQuality(
            PooledFit fit,
            LinearStep.Answer[] answers,
            PooledFit.Observation[] tiles,
            int[] good,
            int constraints,
            double curvePenalty) {
        int size = answers[good[0]].residual().length;
        freedom = size - answers[good[0]].parameters().length + constraints;
        reduced = new double[answers.length];
        for (int tile : good) {
            double[] residual = answers[tile].residual();
            reduced[tile] = Vectors.dot(residual, residual) * tiles[tile].samples() / freedom;
        }
        typical = typicalScale(good);

        // Each class of brightness has its own model, so each is a test of its own.
        int classes = fit.classes();
        double[][] sums = new double[classes][size];
        double[] variances = new double[classes];
        for (int tile : good) {
            double weight = fit.weight(tile);
            Vectors.addScaled(sums[fit.classOf(tile)], answers[tile].residual(), weight);
            variances[fit.classOf(tile)] += weight * weight * scale(tile) / tiles[tile].samples();
        }
        double total = Arrays.stream(good).mapToDouble(fit::weight).sum();
        double chiSquared = curvePenalty;
        meanResidual = new double[size];
        for (int c = 0; c < classes; c++) {
            chiSquared += Vectors.dot(sums[c], sums[c]) / variances[c];
            Vectors.addScaled(meanResidual, sums[c], 1 / total);
        }
        samples = total * total / Arrays.stream(variances).sum();
        goodness = new Goodness(chiSquared, classes * freedom);
    }

    /** The tiles' typical χ² per degree of freedom, from their median, and only as far as it stands out from 1. */
    private double typicalScale(int[] good) {
        // The median of χ²/d, for d degrees of freedom, is (1 − 2/9d)³ (Wilson and Hilferty).
        // That of n of them has the variance π/(d·n).
        double measured = Spread.over(good, this::reduced).median() / Math.pow(1 - 2.0 / (9 * freedom), 3);
        double variance = Math.PI / (freedom * (double) good.length);
        // The excess over 1 is shrunk, to nothing if it is within two standard deviations.
        double excess = measured - 1;
        double kept = Math.max(0, 1 - 4 * variance / Math.max(excess * excess, Double.MIN_NORMAL));
        return Math.max(LEAST_SCALE, 1 + excess * kept);
    }

    /** A tile's χ² per degree of freedom. */
    double reduced(int tile) {
        return reduced[tile];
    }

    boolean isOutlier(int tile) {
        return !(reduced[tile] < typical * (OUTLIER + OUTLIER_SIGMAS * scatterByChance()));
    }

    /** The factor on a tile's formal covariance: the detector's, unless its own χ² is clearly higher. */
    double scale(int tile) {
        return reduced[tile] > typical * (1 + OWN_SCALE_SIGMAS * scatterByChance()) ? reduced[tile] : typical;
    }

    /** The tiles' mean residual, in standard deviations of one sample. */
    double[] meanResidual() {
        return meanResidual;
    }

    /** The number of samples that this mean is worth. */
    double samples() {
        return samples;
    }

    Goodness goodness() {
        return goodness;
    }

    /** By how much the pooled χ² exceeds its degrees of freedom, undoing the scale that a misfit gave the tiles. */
    double excess() {
        return goodness.chiSquared() * Math.max(1, typical) - goodness.degreesOfFreedom();
    }

    /** The factor on detector-wide errors, which grow when the model does not describe the pooled statistics. */
    double inflation() {
        return isPoor() ? Math.sqrt(goodness.chiSquared() / goodness.degreesOfFreedom()) : 1;
    }

    /** The warnings. The one of a poor fit ends with {@code advice}. */
    List<String> warnings(String advice) {
        List<String> warnings = new ArrayList<>();
        if (isPoor()) {
            warnings.add(Text.format(
                    "The model does not describe the data: chi-squared is %.0f for %d degrees of freedom. The"
                            + " detector-wide errors were enlarged %.2f times, and the values may be biased beyond"
                            + " that. %s",
                    goodness.chiSquared(), goodness.degreesOfFreedom(), inflation(), advice));
        }
        if (typical > ROUGH) {
            warnings.add(Text.format(
                    "The model does not describe single super-pixels: their chi-squared is typically %.2f per degree"
                            + " of freedom. All errors were scaled to match.",
                    typical));
        }
        return warnings;
    }

    boolean isPoor() {
        return goodness.probability() < POOR;
    }

    /** The standard deviation of χ² per degree of freedom. */
    private double scatterByChance() {
        return Math.sqrt(2.0 / freedom);
    }
}
