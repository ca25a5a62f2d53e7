package org.flatcorr.fit.linearity;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Workers;
import org.flatcorr.measure.linearity.PixelSample;
import org.flatcorr.measure.linearity.RampBlock;
import org.flatcorr.measure.linearity.StepTimes;
import org.flatcorr.measure.survey.LevelGroups;
import org.flatcorr.result.section.linearity.LinearityResiduals;
import org.flatcorr.result.section.linearity.SharedCurve;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Spread;

/**
 * Fits the {@link CurveModel} to a sample of the pixels. See "Method" in docs/linearity.md.
 *
 * <p>It starts from a linear detector and wide limits for the steps, and makes Gauss–Newton rounds for the curve while the
 * limits close in. Then it finds how pixels differ, and fits the curve and their terms in turn. Without the terms, the top of
 * the curve would be that of the pixels that reach furthest.
 */
public final class SharedFit {
    /** How far a step may miss the curve in each of the first rounds, as a share of it. */
    private static final double[] FIRST_SLACKS = {0.3, 0.1, 0.05, 0.03};

    /** The same once the pixels have their terms. */
    private static final double LAST_SLACK = 0.003;

    /** A round trusts the mean steps to this share of the square of its slack, and at best to {@link #FINEST}. */
    private static final double SECOND_ORDER = 0.2;

    private static final double FINEST = 1e-4;

    /** The same for groups of reads, across which the curve is only sampled at three points. */
    private static final double FINEST_GROUPS = 1e-3;

    private static final int ROUNDS_WITH_TERMS = 3;

    /** The curve ends this share past where nearly all pixels do. The last few may be hot, or hit by cosmic rays. */
    private static final double HEADROOM = 0.03;

    private static final double NEARLY_ALL = 99.5;

    /** The shapes are measured up to where this percentile of the pixels ends. */
    private static final double WELL_REACHED = 95;

    /** The curve is taken to follow the raw value if a share of the bias this large shows at {@link #SIGMAS}. */
    private static final double LEAST_SHARE = 0.3;

    private static final double SIGMAS = 5;

    /** What one flat adds to a round. */
    private record FlatSums(SplineEquations equations, RiseNoise.RiseMoments moments, StepAverages averages) {}

    private final PixelSample sample;
    private final Workers workers;
    private final int frames;
    private final double[] rates;
    private final List<List<Integer>> levels;

    private CurveModel.CurveAnchor anchor;
    private RiseNoise noise = RiseNoise.AMPLE;
    private SlopeSpline spline;
    private TermShapes shapes = TermShapes.none();
    private SplineEquations.SplineSolution solution;
    private List<StepAverages> averages;
    private double[] tops;

    /** By row, by pixel and by term. */
    private final double[][][] terms;

    private SharedFit(PixelSample sample, Workers workers) {
        this.sample = sample;
        this.workers = workers;
        frames = Stream.of(sample.blocks())
                .mapToInt(flat -> flat[0].times().frames())
                .max()
                .orElseThrow();
        rates = Stream.of(sample.blocks()).mapToDouble(flat -> flat[0].rate()).toArray();
        levels = new LevelGroups(rates).levels();
        terms = Stream.of(sample.bias())
                .map(row -> new double[row.length][SharedCurve.TERMS])
                .toArray(double[][][]::new);
        anchor = new CurveModel.CurveAnchor(0, Spread.of(sample.biases()).median());
    }

    /** Empty if no pixel has enough sound steps. A few pixels may lose their last ones in any round, as the limits close in. */
    public static Optional<SharedFit> of(PixelSample sample, Workers workers, Progress progress) {
        String stage = "Fitting the shared curve";
        progress.report(stage, 0);
        SharedFit fit = new SharedFit(sample, workers);
        if (!fit.start()) {
            return Optional.empty();
        }
        Estimate share = fit.biasShare();
        if (share.value() > LEAST_SHARE && share.pull(0) > SIGMAS) {
            fit.anchor = new CurveModel.CurveAnchor(Math.min(1, share.value()), fit.anchor.pivot());
            if (!fit.start()) {
                return Optional.empty();
            }
        }
        double slack = FIRST_SLACKS[FIRST_SLACKS.length - 1];
        for (int round = 1; round <= ROUNDS_WITH_TERMS; round++) {
            progress.report(stage, round / (ROUNDS_WITH_TERMS + 1.0));
            if (round < ROUNDS_WITH_TERMS && !fit.findShapes(slack)) {
                return Optional.empty();
            }
            slack = LAST_SLACK;
            fit.fitTerms();
            if (!fit.improve(slack, true)) {
                return Optional.empty();
            }
        }
        return Optional.of(fit);
    }

    public CurveModel model() {
        return model(LAST_SLACK);
    }

    /** The places of the flats of which no step was used. */
    public int[] unused() {
        return IntStream.range(0, rates.length)
                .filter(flat -> averages.get(flat).isEmpty())
                .toArray();
    }

    /** The steps of each lamp level before and after the correction. */
    public LinearityResiduals residuals() {
        return new LinearityResiduals(levels.stream()
                .map(level -> level.stream()
                        .filter(flat -> !averages.get(flat).isEmpty())
                        .toList())
                .filter(level -> !level.isEmpty())
                .map(level -> StepAverages.level(
                        level.stream().map(averages::get).toList(),
                        level.stream()
                                .mapToDouble(flat -> rates[flat])
                                .average()
                                .orElseThrow()))
                .toList());
    }

    /** The share by which the light would have to rise in each frame time for the lamp levels to agree best. */
    public Estimate drift() {
        return solution.drift();
    }

    /** The statistical error of the shared correction at u, as a share of the signal. */
    public double error(double u) {
        return solution.error(u);
    }

    /** The noise of one read, in DN. */
    public double readNoise() {
        return Math.sqrt(noise.read());
    }

    /** The u up to which the median pixel has steps. */
    public double typicalTop() {
        return StatUtils.percentile(tops, 50);
    }

    private CurveModel model(double slack) {
        return new CurveModel(shapes.on(spline), anchor, noise, shapes.variances(), slack);
    }

    /** Finds the range of the curve, and makes the rounds without terms. It returns false if there are no steps. */
    private boolean start() {
        spline = SlopeSpline.level(0, Float.MAX_VALUE);
        CurveModel straight = model(FIRST_SLACKS[0]);
        tops = byRow(row -> {
                    double[] reached = new double[sample.bias()[row].length];
                    visit(
                            straight,
                            row,
                            (pixel, steps, times) -> reached[pixel] = Math.max(reached[pixel], steps.reached));
                    return reached;
                })
                .stream()
                .flatMapToDouble(DoubleStream::of)
                .filter(top -> top > 0)
                .toArray();
        if (tops.length == 0) {
            return false;
        }
        double lowest = straight.origin(StatUtils.percentile(sample.biases(), 100 - NEARLY_ALL));
        spline = SlopeSpline.level(
                Math.min(0, Math.floor(lowest)), Math.ceil((1 + HEADROOM) * StatUtils.percentile(tops, NEARLY_ALL)));
        for (int round = 0; round < FIRST_SLACKS.length; round++) {
            // Until the curve is near, its misfit would pass for noise that the pixels share.
            if (!improve(FIRST_SLACKS[round], round == FIRST_SLACKS.length - 1)) {
                return false;
            }
        }
        return true;
    }

    /** One round for the curve and the noise. Lamp levels are weighted by the noise that their pixels share if asked. It returns false if there are no steps. */
    private boolean improve(double slack, boolean weighted) {
        CurveModel model = model(slack);
        FlatSums[] flats = new FlatSums[sample.flats()];
        workers.forEach(flats.length, (flat, worker) -> flats[flat] = sums(model, flat));
        averages = Stream.of(flats).map(FlatSums::averages).toList();
        if (averages.stream().allMatch(StepAverages::isEmpty)) {
            return false;
        }
        SplineEquations equations = new SplineEquations(spline);
        RiseNoise.RiseMoments moments = new RiseNoise.RiseMoments(noise);
        for (List<Integer> level : levels) {
            double inflation = weighted
                    ? StepAverages.inflation(level.stream().map(averages::get).toList())
                    : 1;
            for (int flat : level) {
                equations.add(flats[flat].equations, 1 / inflation);
                moments.add(flats[flat].moments);
            }
        }
        solution = equations.solve(lowest(1));
        spline = solution.spline();
        noise = moments.solve();
        return true;
    }

    private FlatSums sums(CurveModel model, int flat) {
        StepTimes times = sample.blocks()[flat][0].times();
        // The error of a round's linear step is the same in all flats of a level, and does not average away.
        double doubt = Math.max(times.isAveraged() ? FINEST_GROUPS : FINEST, SECOND_ORDER * model.slack * model.slack);
        int alike = levels.stream()
                .filter(level -> level.contains(flat))
                .mapToInt(List::size)
                .sum();
        MeanStepRows rows = new MeanStepRows(spline, times, rates[flat]);
        RiseNoise.RiseMoments moments = new RiseNoise.RiseMoments(noise);
        StepAverages means = new StepAverages(times.frames(), spline.end());
        PixelSteps steps = new PixelSteps(model, frames);
        for (int row = 0; row < sample.rows(); row++) {
            float[] bias = sample.bias()[row];
            for (int pixel = 0; pixel < bias.length; pixel++) {
                steps.take(sample.blocks()[flat][row], pixel, bias[pixel]);
                steps.list(terms[row][pixel]);
                rows.add(steps);
                moments.add(steps, times);
                means.add(steps, times, model.origin(bias[pixel]));
            }
        }
        return new FlatSums(rows.equations(doubt * doubt * alike), moments, means);
    }

    /** The lowest signal that any flat has in one of its chosen frames, counted from 0. */
    private double lowest(int frame) {
        return Stream.of(sample.blocks())
                .mapToDouble(flat -> flat[0].rate() * flat[0].times().time(frame))
                .min()
                .orElseThrow();
    }

    private Estimate biasShare() {
        CurveModel model = model(FIRST_SLACKS[FIRST_SLACKS.length - 1]);
        return BiasShift.share(byRow(row -> {
            BiasShift shift = new BiasShift(sample.bias()[row].length);
            visit(model, row, (pixel, steps, times) -> {
                steps.list(new double[SharedCurve.TERMS]);
                shift.add(pixel, steps, sample.bias()[row][pixel] - anchor.pivot(), model.curve);
            });
            return shift;
        }));
    }

    /** It returns false if there are no steps. */
    private boolean findShapes(double slack) {
        CurveModel model = model(slack);
        int mostSteps = averages.stream().mapToInt(StepAverages::steps).max().orElseThrow();
        ShapeSearch search = new ShapeSearch(model, lowest(0), StatUtils.percentile(tops, WELL_REACHED), mostSteps);
        Optional<TermShapes> found = search.solve(byRow(row -> {
            ShapeSearch.SeriesSums pixels = search.new SeriesSums(sample.bias()[row].length, frames);
            visit(model, row, pixels::add);
            return pixels;
        }));
        shapes = found.orElse(shapes);
        return found.isPresent();
    }

    private void fitTerms() {
        CurveModel model = model();
        workers.forEach(sample.rows(), (row, worker) -> {
            TermFit fit = new TermFit(model);
            fit.start(terms[row].length);
            visit(model, row, (pixel, steps, times) -> fit.add(pixel, steps));
            for (int pixel = 0; pixel < terms[row].length; pixel++) {
                fit.solve(pixel, sample.bias()[row][pixel]);
                terms[row][pixel] = fit.terms().clone();
            }
        });
    }

    @FunctionalInterface
    private interface StepUser {
        void take(int pixel, PixelSteps steps, StepTimes times);
    }

    /** Hands over the steps of each pixel of a row, in each flat. */
    private void visit(CurveModel model, int row, StepUser user) {
        PixelSteps steps = new PixelSteps(model, frames);
        float[] bias = sample.bias()[row];
        for (RampBlock[] flat : sample.blocks()) {
            for (int pixel = 0; pixel < bias.length; pixel++) {
                steps.take(flat[row], pixel, bias[pixel]);
                user.take(pixel, steps, flat[row].times());
            }
        }
    }

    private <T> List<T> byRow(IntFunction<T> work) {
        AtomicReferenceArray<T> results = new AtomicReferenceArray<>(sample.rows());
        workers.forEach(sample.rows(), (row, worker) -> results.set(row, work.apply(row)));
        return IntStream.range(0, sample.rows()).mapToObj(results::get).toList();
    }
}
