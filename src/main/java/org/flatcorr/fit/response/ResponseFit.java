package org.flatcorr.fit.response;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.flatcorr.base.Workers;
import org.flatcorr.fit.tiles.TileSelection;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Vectors;

/**
 * The response curves of the detector and of each tile, from the mean ramps of all flats. See "The response curve" in
 * docs/ramp-fit.md.
 *
 * <p>A tile's curve is scale·(detector's curve + deviation), over the detector's exposure u. So it needs no pace of its
 * own for each flat, and one linear operator serves all tiles.
 */
public final class ResponseFit {
    /** The noise and the shape depend on each other, and settle within this many rounds. */
    private static final int ROUNDS = 2;

    /** A drift of the lamp is fitted if the faintest flat has at most this fraction of the brightest one's light. */
    private static final double TWO_LEVELS = 0.8;

    /** It is not fitted if the fainter flats show none, and limit it no better than this over the brightest ones' ramp. */
    private static final double VAGUE_DRIFT = 0.005;

    /** Another reading of the mean ramps of one lamp level: traps on a plain cubic, and no further bends. */
    public record TrapReading(LampClock.Trap trap, Response curve) {}

    private final StepLayout layout;
    private final Optional<TrapReading> trapReading;
    private final DetectorCurve detector;
    private final List<LevelScatter> scatter;
    private final double startDoubt;
    private final CurveBasis basis;
    private final double[] scales;
    private final double[][] deviations;
    private final List<double[]> tileModes;

    /**
     * Fits the good tiles.
     *
     * @param steps a new array with a tile's mean steps in DN, in the order of the layout
     * @param shotPerDn the variance that one DN of signal adds to the mean of a typical tile, in DN²
     */
    public ResponseFit(
            StepLayout layout,
            TileSelection selection,
            IntFunction<double[]> steps,
            double shotPerDn,
            CurveLimits limits,
            Workers workers) {
        this.layout = layout;
        int[] good = selection.good();
        double[] mean = selection.meanOf(steps);
        List<StepNoise> shot = IntStream.range(0, layout.levels())
                .mapToObj(level -> new StepNoise(shotPerDn * rate(mean, level), 0))
                .toList();

        // First the noise, from a curve so loose that it follows any response.
        List<StepNoise> least = forTheMean(shot, good.length);
        DetectorCurve fit = DetectorCurve.parabola(layout, mean, least);
        fit = fit.refitted(WaveSearch.loose(fit.topSignal()), least);
        TileDeviations tiles = new TileDeviations(layout, good, steps, mean, fit, shot);
        least = forTheMean(tiles.noise(), good.length);
        fit = fit.refitted(fit.shape(), noise(fit.scatter(least)));

        // A loose curve and a drift together can imitate much, so the drift is freed only once the noise is known.
        boolean twoLevels = layout.levels() > 1 && fit.faintest() <= TWO_LEVELS;
        DetectorCurve trial =
                twoLevels ? fit.refitted(LampClock.drifting(), fit.shape(), noise(fit.scatter(least))) : fit;
        // Then the simplest shape that this noise allows, and what follows time.
        CurveStart chosen = shaped(trial, mean, least, limits, workers);
        if (twoLevels && isVague(chosen.curve().clock())) {
            twoLevels = false;
            chosen = shaped(fit, mean, least, limits, workers);
        }
        Optional<DetectorCurve> trapped =
                twoLevels ? trapSearch(chosen.curve(), least).betweenLevels(limits) : Optional.empty();
        if (trapped.isPresent()) {
            chosen = shaped(trapped.get(), mean, least, limits, workers);
        }
        startDoubt = chosen.doubt();
        detector = chosen.curve();
        scatter = detector.scatter(least);
        trapReading = twoLevels || limits.order().isPresent()
                ? Optional.empty()
                : trapSearch(detector, least).inPlaceOfBends();

        CurveDesign.Solver solver = tiles.solver(detector, limits, workers);
        basis = solver.basis().waves() > 0 ? solver.basis() : detector.curve().basis();
        tileModes = solver.modes();
        scales = new double[selection.tiles()];
        deviations = new double[selection.tiles()][];
        workers.forEach(good.length, (i, worker) -> {
            int tile = good[i];
            scales[tile] = tiles.scale(tile);
            deviations[tile] =
                    Vectors.scaled(solver.solve(tiles.deviation(tile)).curve().coefficients(), 1 / scales[tile]);
        });
    }

    public CurveBasis basis() {
        return basis;
    }

    /** Whether the curves are more than polynomials. */
    public boolean isFlexible() {
        return basis.waves() > 0;
    }

    /** The curve of the detector's mean ramps. */
    public Response curve() {
        return detector.curve().in(basis);
    }

    /** Independent changes of that curve's coefficients, each of one standard deviation. */
    public List<double[]> modes() {
        return detector.modes();
    }

    /** The same for a typical tile's own deviation. */
    public List<double[]> tileModes() {
        return tileModes;
    }

    /** A tile's signal over the detector's. */
    public double scale(int tile) {
        return scales[tile];
    }

    /** The change of coefficients that makes a tile's curve, over its {@link #scale}, from the detector's. */
    public double[] deviation(int tile) {
        return deviations[tile];
    }

    public LevelScatter scatter(int level) {
        return scatter.get(level);
    }

    /** The time constant of the reset anomaly that was taken out, in frame times; empty if none was found. */
    public OptionalDouble settlingTime() {
        return detector.shape().settlingTime();
    }

    /** The relative error of the slope at the reset, if the curve's first bend may be a reset anomaly; else 0. */
    public double startDoubt() {
        return startDoubt;
    }

    /** What the mean ramps do with time. It is steady at one lamp level, where that cannot be told from the response. */
    public LampClock clock() {
        return detector.clock();
    }

    /** Empty if there are several lamp levels, the curve is a plain cubic, or traps do not explain its bends. */
    public Optional<TrapReading> trapReading() {
        return trapReading;
    }

    /** The flats of a lamp level. */
    public FlatGroup level(int level) {
        int[] flats = layout.flatsOf(level);
        return group(
                layout.pattern(level),
                flats,
                Arrays.stream(flats).mapToDouble(flat -> 1).toArray());
    }

    /** Some flats, each read at {@code slowness} times the times of {@code pattern}. The group's times are the {@link #clock}'s. */
    public FlatGroup group(ReadPattern pattern, int[] flats, double[] slowness) {
        double[] paces = new double[flats.length];
        double[] anomaly = new double[pattern.frames()];
        for (int k = 0; k < flats.length; k++) {
            paces[k] = slowness[k] * detector.pace(flats[k]);
            for (int frame = 1; frame <= pattern.frames(); frame++) {
                for (double read : pattern.reads(frame)) {
                    anomaly[frame - 1] += detector.anomaly(layout.levelOf(flats[k]), slowness[k] * read)
                            / (flats.length * pattern.readCount(frame));
                }
            }
        }
        double slower = StatUtils.mean(slowness);
        return new FlatGroup(pattern.retimed(time -> clock().at(slower * time) / slower), paces, anomaly);
    }

    /** The curve in the simplest shape that the noise allows, which is at {@code least} that of each level. */
    private CurveStart shaped(
            DetectorCurve trial, double[] mean, List<StepNoise> least, CurveLimits limits, Workers workers) {
        CurveStart start = new CurveStart(trial, 0);
        for (int round = 0; round < ROUNDS; round++) {
            DetectorCurve fit = start.curve();
            List<StepNoise> noise = noise(fit.scatter(least));
            WaveSearch search = new WaveSearch(fit.design(noise), List.of(mean), fit.topSignal());
            start = CurveStart.of(fit, ShapeChoice.best(layout, search, limits, workers), noise, limits);
        }
        DetectorCurve fit = start.curve();
        return new CurveStart(fit.refitted(fit.shape(), noise(fit.scatter(least))), start.doubt());
    }

    private boolean isVague(LampClock clock) {
        ReadPattern pattern = layout.pattern(StepLayout.BRIGHTEST);
        Estimate drift = clock.drift().orElseThrow().times(pattern.time(pattern.frames()));
        return !(drift.error() < VAGUE_DRIFT || Math.pow(drift.pull(0), 2) > ShapeChoice.PRICE);
    }

    private TrapSearch trapSearch(DetectorCurve fit, List<StepNoise> least) {
        return new TrapSearch(
                layout,
                fit,
                fit.scatter(least).stream().map(LevelScatter::withoutMisfit).toList());
    }

    /** A lamp level's mean rate over its range, in DN per frame time. */
    private double rate(double[] steps, int level) {
        ReadPattern pattern = layout.pattern(level);
        return Arrays.stream(layout.mean(steps, level)).sum() / pattern.duration(1, pattern.frames());
    }

    private static List<StepNoise> forTheMean(List<StepNoise> ofTile, int tiles) {
        return ofTile.stream().map(noise -> noise.times(1.0 / tiles)).toList();
    }

    private static List<StepNoise> noise(List<LevelScatter> levels) {
        return levels.stream().map(LevelScatter::noise).toList();
    }
}
