package org.flatcorr.fit.pooled;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.flatcorr.fit.tiles.TileSelection;

/**
 * Lets the maps borrow strength. A tile's gain and α are extrapolated to the reset along the trends that Σa and α′
 * give, and on one tile those trends are noisy. So each tile is solved again with such parameters held at their mean
 * over a group of super-pixels, and inherits the small error of that mean. See "Maps" in docs/ramp-fit.md.
 */
public final class SharedSolutions {
    private SharedSolutions() {}

    /** The tiles' solutions with each parameter held that was found constant over some partition. */
    public static TileSolutions of(
            TileSolutions own, ParameterSet set, TileSelection selection, List<VariationTest.Finding> findings) {
        // Coarse partitions come first, since two means have the covariance of the one over more tiles.
        List<VariationTest.Finding> shared = findings.stream()
                .filter(finding -> finding.constantOver().isPresent())
                .sorted(Comparator.comparingLong(
                        finding -> finding.constantOver().orElseThrow().groups()))
                .toList();
        int[] index =
                shared.stream().mapToInt(one -> set.indexOf(one.parameter())).toArray();
        double[][] heldAt = new double[selection.tiles()][index.length];
        double[][] ofMeans = new double[index.length][index.length];
        for (int k = 0; k < index.length; k++) {
            List<int[]> groups = shared.get(k).constantOver().orElseThrow().split(selection.goodSuperPixels());
            for (int[] group : groups) {
                int[] tiles = Arrays.stream(group)
                        .flatMap(superPixel -> IntStream.of(selection.good(superPixel)))
                        .toArray();
                TileSolutions.Mean mean = own.mean(tiles);
                for (int tile : tiles) {
                    heldAt[tile][k] = mean.parameters()[index[k]];
                }
                for (int other = k; other < index.length; other++) {
                    ofMeans[k][other] += own.covariance(mean, index[k], index[other]) / groups.size();
                    ofMeans[other][k] = ofMeans[k][other];
                }
            }
        }

        List<double[]> rows = shared.stream()
                .map(one -> set.vector(Map.of(one.parameter(), 1.0)))
                .toList();
        List<Conditioning> byClass = own.ownCovariances().stream()
                .map(covariance -> new Conditioning(covariance, rows))
                .toList();
        double[][] parameters = new double[selection.tiles()][];
        int[] members = new int[byClass.size()];
        for (int tile : selection.good()) {
            parameters[tile] = byClass.get(own.covarianceOf()[tile]).given(own.parameters()[tile], heldAt[tile]);
            members[own.covarianceOf()[tile]]++;
        }
        int largest = IntStream.range(0, members.length)
                .boxed()
                .max(Comparator.comparingInt(c -> members[c]))
                .orElseThrow();
        List<double[][]> covariances =
                new ArrayList<>(byClass.stream().map(Conditioning::covariance).toList());
        covariances.add(byClass.get(largest).inherited(ofMeans));
        return new TileSolutions(parameters, own.weights(), covariances, own.covarianceOf(), own.covarianceScale());
    }
}
