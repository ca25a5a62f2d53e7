package org.flatcorr.analysis.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Region;
import org.flatcorr.stats.PenalizedLeastSquares;
import org.flatcorr.stats.Spread;
import org.flatcorr.stats.Vectors;

/**
 * A smooth surface through the values of the super-pixels, plus an offset for each output channel if the data call for
 * it.
 *
 * <p>It is Gaussian-process regression in a basis of cosines. The prior is the one of the highest marginal likelihood,
 * so a map that shows only noise gives a level surface, and a well-measured one is followed closely. A value is taken
 * as the surface's mean over its super-pixel. Whatever is finer than the basis counts as more noise.
 */
final class SmoothSurface {
    /** The channels get offsets if that lowers −2·ln of the marginal likelihood by this much: about 3σ. */
    private static final double STEPS_SHOWN = 9;

    private final Grid grid;
    private final SurfaceAxis across;
    private final SurfaceAxis down;

    /** By function along y, and then by function along x. */
    private final double[][] waves;

    private final boolean channelsAreColumns;

    /** For each channel that the grid reaches. */
    private final double[] offsets;

    private final boolean steps;

    /**
     * Fits the surface.
     *
     * @param values one for each super-pixel, NaN where there is none; at least one must be known
     * @param errors their errors, above 0, of which only the ratios count unless they are {@code absolute}
     */
    SmoothSurface(Grid grid, Geometry geometry, double[] values, double[] errors, boolean absolute) {
        this.grid = grid;
        channelsAreColumns = geometry.fastAxis() == Geometry.Axis.X;
        across = new SurfaceAxis(
                edges(grid.columns(), i -> grid.cell(i).x(), grid.region().xEnd()),
                channelsAreColumns ? geometry.channelStarts() : List.of());
        down = new SurfaceAxis(
                edges(
                        grid.rows(),
                        i -> grid.cell(i * grid.columns()).y(),
                        grid.region().yEnd()),
                channelsAreColumns ? List.of() : geometry.channelStarts());
        BlockFit fit = new BlockFit(values, errors, absolute);
        SurfacePrior plain = new SurfacePrior(0, 1, SurfacePrior.NO_STEPS).improved(fit::cost);
        SurfacePrior stepped = channels() > 1 ? new SurfacePrior(0, 1, 0).improved(fit::cost) : plain;
        steps = fit.cost(stepped) < fit.cost(plain) - STEPS_SHOWN;
        double[] solution = fit.solve(steps ? stepped : plain);
        waves = new double[down.shapes()][];
        Arrays.setAll(waves, j -> Arrays.copyOfRange(solution, j * across.shapes(), (j + 1) * across.shapes()));
        offsets = Arrays.copyOfRange(solution, down.shapes() * across.shapes(), solution.length);
    }

    /** Whether the channels have offsets. */
    boolean hasSteps() {
        return steps;
    }

    /** The values of row y of the array, which must cross the grid, from the grid's first column to its last. */
    double[] row(int y) {
        int line = y - grid.region().y();
        double[] weights = new double[across.shapes()];
        for (int j = 0; j < waves.length; j++) {
            Vectors.addScaled(weights, waves[j], down.shape(j)[line]);
        }
        double[] row = new double[grid.region().width()];
        Arrays.setAll(row, x -> offsets[channelsAreColumns ? across.channelAt(x) : down.channelAt(line)]);
        for (int i = 0; i < weights.length; i++) {
            Vectors.addScaled(row, across.shape(i), weights[i]);
        }
        return row;
    }

    /** The mean over each super-pixel. */
    double[] atSuperPixels() {
        double[] means = new double[grid.count()];
        for (int first = 0; first < means.length; first += grid.columns()) {
            Region band = grid.cell(first);
            double[] sum = new double[grid.region().width()];
            IntStream.range(band.y(), band.yEnd()).forEach(y -> Vectors.addScaled(sum, row(y), 1));
            for (int i = first; i < first + grid.columns(); i++) {
                Region cell = grid.cell(i);
                int from = cell.x() - grid.region().x();
                means[i] = Arrays.stream(sum, from, from + cell.width()).sum() / (double) cell.area();
            }
        }
        return means;
    }

    private int channels() {
        return Math.max(across.channels(), down.channels());
    }

    private static int[] edges(int count, IntUnaryOperator start, int end) {
        return IntStream.concat(IntStream.range(0, count).map(start), IntStream.of(end))
                .toArray();
    }

    /** The least-squares problem of the blocks' weighted means. Its unknowns are the waves, row by row, and the offsets. */
    private final class BlockFit {
        /** For each block, 1 over its error; 0 if it has no value. */
        private final double[] sharpness = new double[across.blocks() * down.blocks()];

        private final double typicalError;
        private final int freedom;
        private final double leastVariance;
        private final PenalizedLeastSquares problem;
        private final PenalizedLeastSquares.Projection data;
        private final Map<SurfacePrior, Double> costs = new HashMap<>();

        BlockFit(double[] values, double[] errors, boolean absolute) {
            double[] whitened = new double[sharpness.length];
            for (int i = 0; i < values.length; i++) {
                if (Double.isFinite(values[i])) {
                    int block = down.blockOf(grid.row(i)) * across.blocks() + across.blockOf(grid.column(i));
                    sharpness[block] += 1 / (errors[i] * errors[i]);
                    whitened[block] += values[i] / (errors[i] * errors[i]);
                }
            }
            Arrays.setAll(sharpness, block -> Math.sqrt(sharpness[block]));
            Arrays.setAll(whitened, block -> sharpness[block] > 0 ? whitened[block] / sharpness[block] : 0);
            double[] known = Arrays.stream(sharpness).filter(value -> value > 0).toArray();
            typicalError = 1 / Spread.of(known).median();
            freedom = Math.max(1, known.length - 1);
            List<double[]> columns = columns();
            problem = new PenalizedLeastSquares(columns.subList(0, 1), columns.subList(1, columns.size()));
            data = problem.project(whitened);
            // Below this, χ² is rounding error.
            leastVariance = absolute ? 1 : 1e-12 * data.squares() / freedom + Double.MIN_NORMAL;
        }

        /** −2·ln of the marginal likelihood, with the noise and the prior scaled together as fits best. */
        double cost(SurfacePrior prior) {
            return costs.computeIfAbsent(prior, key -> {
                PenalizedLeastSquares.Posterior posterior = problem.under(widths(prior));
                double chiSquared = posterior.chiSquared(data);
                double variance = Math.max(leastVariance, chiSquared / freedom);
                return chiSquared / variance + freedom * Math.log(variance) + posterior.occamPenalty();
            });
        }

        double[] solve(SurfacePrior prior) {
            return problem.under(widths(prior)).solve(data);
        }

        private List<double[]> columns() {
            List<double[]> alongX = IntStream.range(0, across.shapes())
                    .mapToObj(across::meansOfShape)
                    .toList();
            List<double[]> columns = new ArrayList<>();
            for (int j = 0; j < down.shapes(); j++) {
                double[] alongY = down.meansOfShape(j);
                alongX.forEach(shape -> columns.add(column(shape, alongY)));
            }
            for (int channel = 0; channel < channels(); channel++) {
                columns.add(column(
                        across.meansOfChannel(channelsAreColumns ? channel : 0),
                        down.meansOfChannel(channelsAreColumns ? 0 : channel)));
            }
            return columns;
        }

        private double[] column(double[] alongX, double[] alongY) {
            double[] column = new double[sharpness.length];
            Arrays.setAll(
                    column, block -> sharpness[block] * alongX[block % alongX.length] * alongY[block / alongX.length]);
            return column;
        }

        /** For all unknowns but the first, the mean, which is free. */
        private double[] widths(SurfacePrior prior) {
            int count = across.shapes() * down.shapes();
            return IntStream.range(1, count + channels())
                    .mapToDouble(k -> k < count
                            ? prior.widthOfWave(
                                    SurfaceAxis.halfWaves(k % across.shapes()),
                                    SurfaceAxis.halfWaves(k / across.shapes()))
                            : prior.widthOfStep())
                    .map(width -> width * typicalError)
                    .toArray();
        }
    }
}
