package org.flatcorr.fit.pooled;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flatcorr.fit.tiles.TileSelection;
import org.flatcorr.stats.Gaussian;

/**
 * Tests whether one parameter varies over the detector, by a one-way analysis of variance at several scales. A gradient
 * too weak to show between super-pixels still shows between blocks of them. See "Maps" in docs/ramp-fit.md.
 */
public final class VariationTest {
    /** With some ten parameters tried at some six scales, a uniform detector passes this once in a hundred runs. */
    private static final double SIGMAS = 3.5;

    /** The variances are known to a few per cent. Over thousands of super-pixels that alone would look significant. */
    private static final double ALLOWANCE = 1.05;

    /**
     * What the test found.
     *
     * @param sigmas the strongest sign that the parameter is not the same everywhere, in standard deviations
     * @param constantOver the coarsest partition within whose groups it shows no variation; empty if there is none
     */
    public record Finding(Parameter parameter, double sigmas, Optional<Partition> constantOver) {}

    private final int[] good;
    private final double[] values;
    private final double[] weights;
    private final List<Partition> scales;

    private VariationTest(int[] good, double[] values, double[] weights, List<Partition> scales) {
        this.good = good;
        this.values = values;
        this.weights = weights;
        this.scales = scales;
    }

    /** Tests each parameter in the super-pixels' own, independent solutions. The partitions go from coarse to fine. */
    public static List<Finding> of(
            List<Parameter> parameters,
            ParameterSet set,
            TileSelection selection,
            TileSolutions solutions,
            List<Partition> partitions) {
        int count = selection.superPixels();
        int[] good = selection.goodSuperPixels();
        List<TileSolutions.Mean> means = Arrays.stream(good)
                .mapToObj(superPixel -> solutions.mean(selection.good(superPixel)))
                .toList();
        List<Partition> scales = Stream.concat(partitions.stream(), Stream.of(Partition.finest(count)))
                .toList();
        List<Finding> findings = new ArrayList<>();
        for (Parameter parameter : parameters) {
            int index = set.indexOf(parameter);
            VariationTest test = new VariationTest(good, new double[count], new double[count], scales);
            for (int k = 0; k < good.length; k++) {
                test.values[good[k]] = means.get(k).parameters()[index];
                test.weights[good[k]] = 1 / solutions.covariance(means.get(k), index, index);
            }
            double overall = test.sigmasWithin(scales.get(0));
            findings.add(new Finding(
                    parameter,
                    overall,
                    partitions.stream()
                            .filter(partition -> overall < SIGMAS || test.sigmasWithin(partition) < SIGMAS)
                            .findFirst()));
        }
        return findings;
    }

    /** The strongest sign, at any scale, that the parameter varies inside the groups of a partition. */
    private double sigmasWithin(Partition partition) {
        List<int[]> groups = partition.split(good);
        double strongest = 0;
        for (Partition scale : scales) {
            double chiSquared = 0;
            int freedom = 0;
            for (int[] group : groups) {
                double mean = mean(group);
                List<int[]> parts = scale.split(group);
                for (int[] part : parts) {
                    chiSquared += Math.pow(mean(part) - mean, 2) * weight(part);
                }
                freedom += parts.size() - 1;
            }
            if (freedom > 0) {
                strongest = Math.max(strongest, Gaussian.significance(chiSquared / ALLOWANCE, freedom));
            }
        }
        return strongest;
    }

    private double mean(int[] superPixels) {
        double sum = 0;
        for (int superPixel : superPixels) {
            sum += weights[superPixel] * values[superPixel];
        }
        return sum / weight(superPixels);
    }

    private double weight(int[] superPixels) {
        double sum = 0;
        for (int superPixel : superPixels) {
            sum += weights[superPixel];
        }
        return sum;
    }
}
