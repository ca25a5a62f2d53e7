package org.flatcorr.verify.accuracy;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.stat.StatUtils;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.base.Text;
import org.flatcorr.option.OptionValues;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.section.Goodness;
import org.flatcorr.simulate.Simulation;
import org.flatcorr.simulate.settings.SimulationOptions;

/** Many small, sound detectors: whether their errors are Gaussian, tails included, and whether the checks leave them alone. */
final class CleanSeeds implements ValidationSection {
    private static final int SEEDS = 200;
    private static final int FEWEST_SEEDS = 8;
    private static final String ARRAY =
            "size=264 channels=4 frames=22 charge-per-frame=2200 flats=4 darks=2 flat-pattern=1 hxrg-noise ";
    /** The seeds take these in turn. */
    private static final List<String> DETECTORS = List.of(
            "bfe=paper",
            "bfe=0,0,0.2/0.1,-1.4,0.5/0,0.6,0 alpha-h=2.2 alpha-v=1.1",
            "lamp-variation=3 cosmic-rays=5 hot-pixels=0.001 nlipc=0.1",
            "levels=1,0.3 level-flats=3,2");
    /** The pulls beyond this many errors are counted. */
    private static final double TAIL = 3;

    /** The share of sound detectors that must pass without a warning, and have a total error under twice the statistical. */
    private static final double QUIET = 0.97;

    private record Seeded(Map<Quantity, Double> truth, Result result) {}

    private final int seeds;
    private final ArrayRunner runner;

    CleanSeeds(Scale scale, ArrayRunner runner) {
        seeds = (int) Math.max(FEWEST_SEEDS, Math.round(SEEDS * scale.fraction()));
        this.runner = runner;
    }

    @Override
    public void print(Function<Run, Pooled> results, ValidationPage page) {
        List<Seeded> runs = IntStream.rangeClosed(1, seeds).mapToObj(this::run).toList();
        Map<String, List<Quantity>> rows = new LinkedHashMap<>();
        Stream.concat(
                        Stream.of(Quantities.BETA, Quantities.BFE.at(0, 0), Quantities.BFE_SUM_RULE),
                        Fitted.SCALARS.stream())
                .forEach(quantity -> rows.put(ValidationPage.key(quantity), List.of(quantity)));
        rows.put(
                "the other 24 `bfe_*`",
                Fitted.BFE.stream()
                        .filter(value -> !value.equals(Quantities.BFE.at(0, 0)))
                        .toList());
        int pulls = seeds * rows.values().stream().mapToInt(List::size).sum();
        page.table(
                "Sound detectors, over many seeds",
                Text.format(
                        "(value − truth)/error of the detector-wide values, for %d seeds of `%s`, in turn with `%s`. Targets: the mean, the spread and the count beyond %.0fσ agree with a unit Gaussian within %s; no pull is beyond %s; and the total error is under twice the statistical one in %.0f%% of the seeds.",
                        seeds,
                        ARRAY.strip(),
                        String.join("`; `", DETECTORS),
                        TAIL,
                        ValidationPage.limitInWords(3 * rows.size()),
                        ValidationPage.limitInWords(pulls),
                        100 * QUIET),
                "Quantity",
                "n",
                "Mean",
                "Spread",
                "Beyond 3σ (expected)",
                "Largest",
                "Total error under twice",
                "Target");
        rows.forEach((name, quantities) ->
                row(page, name, runs, quantities, ValidationPage.limit(3 * rows.size()), ValidationPage.limit(pulls)));
        long quiet =
                runs.stream().filter(run -> run.result.warnings().isEmpty()).count();
        page.paragraph(Text.format(
                "%d of the %d seeds draw no warning, against a target of %.0f%%: %s.",
                quiet, seeds, 100 * QUIET, page.target(isMost(quiet, seeds))));
    }

    private Seeded run(int seed) {
        OptionValues simulation = SimulationOptions.parse(ARRAY + DETECTORS.get(seed % DETECTORS.size()))
                .with(SimulationOptions.SEED, seed);
        return new Seeded(
                Quantities.of(Simulation.of(simulation).detector()),
                runner.characterize(
                        "sound detectors",
                        simulation,
                        OptionValues.NONE.with(AnalysisOptions.GRID, new AnalysisOptions.GridSize(4, 2))));
    }

    private static void row(
            ValidationPage page,
            String name,
            List<Seeded> runs,
            List<Quantity> quantities,
            double limit,
            double furthest) {
        double[] pulls = runs.stream()
                .flatMapToDouble(run -> quantities.stream()
                        .mapToDouble(quantity -> run.result.estimate(quantity).pull(run.truth.get(quantity))))
                .toArray();
        long narrow = runs.stream()
                .flatMap(run -> quantities.stream().map(run.result::estimate))
                .filter(estimate -> estimate.total() < 2 * estimate.error())
                .count();
        int count = pulls.length;
        double largest = Arrays.stream(pulls).map(Math::abs).max().orElseThrow();
        double tail = Erf.erfc(TAIL / Math.sqrt(2));
        int beyond =
                (int) Arrays.stream(pulls).filter(pull -> Math.abs(pull) > TAIL).count();
        double chance = Erf.erfc(limit / Math.sqrt(2));
        double ofSpread = new Goodness(StatUtils.sumSq(pulls), count).probability();
        page.row(
                name,
                count,
                Text.format("%+.2f", StatUtils.mean(pulls)),
                Text.format("%.2f", Math.sqrt(StatUtils.sumSq(pulls) / count)),
                Text.format("%d (%.1f)", beyond, tail * count),
                Text.format("%.1f", largest),
                Text.format("%.1f%%", 100.0 * narrow / count),
                page.target(Math.abs(StatUtils.mean(pulls)) * Math.sqrt(count) <= limit
                        && Math.min(ofSpread, 1 - ofSpread) >= chance / 2
                        && 1 - new BinomialDistribution(null, count, tail).cumulativeProbability(beyond - 1) >= chance
                        && largest <= furthest
                        && isMost(narrow, count)));
    }

    /** A short run may have one exception. */
    private static boolean isMost(long count, int of) {
        return count >= Math.min(of - 1, QUIET * of);
    }
}
