package org.flatcorr.fit.pooled;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.exception.MathIllegalArgumentException;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Workers;
import org.flatcorr.stats.Spread;
import org.flatcorr.stats.Vectors;

/**
 * Fits a model to the statistics pooled over the detector, then solves each tile by one linear step from there.
 * Inverting the model on a single noisy tile would turn noise into bias; a linear step cannot. Tiles are pooled in
 * classes of like brightness, so that uneven illumination does not strain the linear step. See "Solving" in
 * docs/ramp-fit.md.
 */
public final class PooledFit {
    /** The width of a class of brightness, in its logarithm. */
    private static final double CLASS_WIDTH = 0.1;

    private static final int MAX_ITERATIONS = 60;

    /** The fit has converged when no parameter moves by more than this many of its {@link Parameter#nudge}s. */
    private static final double CONVERGED = 2;

    /** Derivatives are taken anew once the parameters have moved by this many nudges. */
    private static final double STALE = 3000;

    /** No step is longer than this many nudges, which is a change of 30% in the statistics. */
    private static final double LONGEST = 300_000;

    /**
     * One tile's data, or the weighted mean of a class of tiles.
     *
     * @param statistics in DN², divided by the square of the rate in {@code conditions}
     * @param samples the number of independent pixel ramps behind the statistics
     */
    public record Observation(double[] statistics, StatisticsModel.Conditions conditions, double samples) {}

    private final StatisticsModel model;
    private final Observation[] tiles;
    private final Workers workers;
    private final double[] weights;
    private final int[] classOf;
    private final List<Observation> classes = new ArrayList<>();
    private final double typicalRate;

    /** The covariates that are not the same in all tiles. */
    private final int[] varying;

    private final LinearStep[] linear;
    private final double[] point;

    /** Fits the {@code good} ones of {@code tiles}, or throws an {@link InputException} if there is no solution. */
    public PooledFit(StatisticsModel model, Observation[] tiles, int[] good, Workers workers) {
        this.model = model;
        this.tiles = tiles;
        this.workers = workers;
        typicalRate =
                Spread.of(Arrays.stream(good).mapToDouble(this::rate).toArray()).median();
        weights = new double[tiles.length];
        classOf = new int[tiles.length];
        Map<Long, List<Integer>> byBrightness = new TreeMap<>();
        for (int tile : good) {
            double brightness = rate(tile) / typicalRate;
            // Dim tiles measure the kernel poorly. The weights never depend on the noise of what they weigh.
            weights[tile] = tiles[tile].samples() * Math.min(1, brightness * brightness);
            byBrightness
                    .computeIfAbsent(Math.round(Math.log(brightness) / CLASS_WIDTH), key -> new ArrayList<>())
                    .add(tile);
        }
        for (List<Integer> members : byBrightness.values()) {
            members.forEach(tile -> classOf[tile] = classes.size());
            classes.add(pool(members));
        }
        double[] first = tiles[good[0]].conditions().covariates();
        varying = IntStream.range(0, first.length)
                .filter(i -> Arrays.stream(good)
                        .anyMatch(tile -> tiles[tile].conditions().covariates()[i] != first[i]))
                .toArray();
        linear = new LinearStep[classes.size()];
        try {
            point = converge();
        } catch (MathIllegalArgumentException e) {
            throw new InputException(noSolution(), e);
        }
    }

    /** The solution for the pooled statistics. */
    public double[] point() {
        return point;
    }

    /**
     * A tile's weight in every mean: its samples, times the square of its relative rate if that is below the median.
     */
    public double weight(int tile) {
        return weights[tile];
    }

    /** The index of a tile's class of brightness. */
    public int classOf(int tile) {
        return classOf[tile];
    }

    /** The number of classes of brightness. */
    public int classes() {
        return linear.length;
    }

    /**
     * Solutions of the {@code good} tiles with this fit's weights and covariances. They share no error.
     *
     * @param scale the factor on a tile's formal covariance
     */
    public TileSolutions solutions(int[] good, IntFunction<double[]> parameters, IntToDoubleFunction scale) {
        List<double[][]> covariances = new ArrayList<>(
                Arrays.stream(linear).map(LinearStep::covariance).toList());
        covariances.add(new double[point.length][point.length]);
        TileSolutions solutions =
                new TileSolutions(new double[tiles.length][], weights, covariances, classOf, new double[tiles.length]);
        for (int tile : good) {
            solutions.parameters()[tile] = parameters.apply(tile);
            solutions.covarianceScale()[tile] = scale.applyAsDouble(tile) / tiles[tile].samples();
        }
        return solutions;
    }

    /** The answer for each of the tiles that were fitted, by tile. */
    public LinearStep.Answer[] solve(int[] good) {
        LinearStep.Answer[] answers = new LinearStep.Answer[tiles.length];
        workers.forEach(good.length, (i, worker) -> {
            Observation tile = tiles[good[i]];
            answers[good[i]] = linear[classOf[good[i]]].solve(tile.statistics(), tile.conditions());
        });
        return answers;
    }

    /**
     * How the pooled parameters and residual change if every tile's covariates change as from {@code from} to each of
     * {@code others}. It is worked out for the largest class.
     */
    public List<LinearStep.Answer> effects(StatisticsModel.Conditions from, List<StatisticsModel.Conditions> others) {
        Observation pooled = largest();
        LinearStep line = linear[classes.indexOf(pooled)];
        LinearStep.Answer unmoved = line.effectOf(pooled.conditions().covariates());
        LinearStep.Answer[] effects = new LinearStep.Answer[others.size()];
        workers.forEach(effects.length, (k, worker) -> {
            double[] covariates = pooled.conditions().covariates().clone();
            Vectors.addScaled(covariates, others.get(k).covariates(), 1);
            Vectors.addScaled(covariates, from.covariates(), -1);
            effects[k] = line.effectOf(covariates);
            Vectors.addScaled(effects[k].parameters(), unmoved.parameters(), -1);
            Vectors.addScaled(effects[k].residual(), unmoved.residual(), -1);
        });
        return List.of(effects);
    }

    /** The conditions of the largest class. */
    public StatisticsModel.Conditions conditions() {
        return largest().conditions();
    }

    /** How the pooled parameters and residual change with an excess of the statistics under those {@link #conditions}. */
    public LinearStep.Answer answerTo(double[] excess) {
        return linear[classes.indexOf(largest())].answerTo(excess);
    }

    private Observation largest() {
        return Collections.max(classes, Comparator.comparingDouble(Observation::samples));
    }

    /** Gauss–Newton iteration. Each class of brightness proposes a step, and their weighted mean is taken. */
    private double[] converge() {
        Observation largest = largest();
        double total = classes.stream().mapToDouble(Observation::samples).sum();
        double[] parameters = model.start(largest.statistics(), largest.conditions());
        double moved = Double.POSITIVE_INFINITY;
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            if (!(model.parameters().inverseGain(parameters) > 0) || !Vectors.allFinite(parameters)) {
                break;
            }
            boolean afresh = moved > STALE;
            moved = afresh ? 0 : moved;
            double[] step = Vectors.scaled(parameters, -1);
            double[][] answers = answers(parameters.clone(), afresh);
            for (int c = 0; c < answers.length; c++) {
                Vectors.addScaled(step, answers[c], classes.get(c).samples() / total);
            }
            double length = 0;
            // The read noise enters linearly, so its part of a step can be of any length.
            for (int i = 0; i < step.length; i++) {
                if (model.parameters().all().get(i).scaling() != Parameter.Scaling.VARIANCE) {
                    length = Math.max(
                            length,
                            Math.abs(step[i]) / model.parameters().nudge(i, parameters, typicalRate, model.duration()));
                }
            }

            Vectors.addScaled(parameters, step, Math.min(1, LONGEST / length));
            moved += length;
            if (length < CONVERGED) {
                return parameters;
            }
        }
        throw new InputException(noSolution());
    }

    /** Each class's solution from these parameters, with new derivatives if {@code afresh}. */
    private double[][] answers(double[] parameters, boolean afresh) {
        double[][] answers = new double[classes.size()][];
        workers.forEach(answers.length, (c, worker) -> {
            Observation pooled = classes.get(c);
            if (afresh) {
                linear[c] = new LinearStep(model, parameters, pooled.conditions(), varying);
            } else {
                linear[c].moveTo(parameters);
            }
            answers[c] =
                    linear[c].solve(pooled.statistics(), pooled.conditions()).parameters();
        });
        return answers;
    }

    /** The weighted mean of some tiles. Its {@code samples} is their total weight. */
    private Observation pool(List<Integer> members) {
        Observation first = tiles[members.get(0)];
        double total = members.stream().mapToDouble(tile -> weights[tile]).sum();
        double[] statistics = new double[first.statistics().length];
        double[] covariates = new double[first.conditions().covariates().length];
        double rate = 0;
        for (int tile : members) {
            double share = weights[tile] / total;
            Vectors.addScaled(statistics, tiles[tile].statistics(), share);
            Vectors.addScaled(covariates, tiles[tile].conditions().covariates(), share);
            rate += share * rate(tile);
        }
        return new Observation(statistics, new StatisticsModel.Conditions(rate, covariates), total);
    }

    private double rate(int tile) {
        return tiles[tile].conditions().rate();
    }

    private static String noSolution() {
        return "The all-order model has no solution for these flats: their noise does not behave as shot noise does."
                + " Check that they are separate, raw exposures with enough light, and not saturated in the frames used."
                + " --fit basic shows the plain statistics.";
    }
}
