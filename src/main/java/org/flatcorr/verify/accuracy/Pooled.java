package org.flatcorr.verify.accuracy;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.flatcorr.model.Mechanism;
import org.flatcorr.result.Correlations;
import org.flatcorr.result.Result;
import org.flatcorr.result.Verdict;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.section.Goodness;
import org.flatcorr.result.section.MechanismSlopes;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Spread;

/**
 * The results of one run on each of the independent, equal arrays that stand for a detector. They have equal weights,
 * since weights taken from their own errors would follow their noise.
 */
record Pooled(Run run, Scale scale, List<Result> results) {
    boolean has(Quantity quantity) {
        return results.get(0).find(quantity).isPresent();
    }

    Estimate estimate(Quantity quantity) {
        return mean(result -> result.estimate(quantity));
    }

    double truth(Quantity quantity) {
        return run.scenario().truth(quantity);
    }

    double pull(Quantity quantity) {
        return estimate(quantity).pull(truth(quantity));
    }

    /** The slope that a hypothesis predicts for one of the paper's tests. */
    Estimate predicted(Quantity slope, Mechanism mechanism) {
        return mean(result -> result.section(MechanismSlopes.KIND).orElseThrow().series().stream()
                .filter(series -> series.quantity().equals(slope))
                .findFirst()
                .orElseThrow()
                .predicted(mechanism));
    }

    /** (value − truth)/error in every good super-pixel. */
    double[] mapPulls(Quantity quantity) {
        double truth = truth(quantity);
        return results.stream()
                .map(result -> result.column(quantity))
                .flatMapToDouble(column -> IntStream.range(0, column.errors().length)
                        .mapToDouble(i -> (column.values()[i] - truth) / column.errors()[i]))
                .filter(Double::isFinite)
                .toArray();
    }

    /** The error of the mean of those pulls. It is 1/√n for n independent super-pixels, and more if they share one. */
    double errorOfMeanPull(Quantity quantity) {
        double[] errors = results.stream()
                .flatMapToDouble(result -> Arrays.stream(result.column(quantity).errors()))
                .toArray();
        return estimate(quantity).error() / Spread.ofFinite(errors).median();
    }

    /** The detector-wide (value − truth)/error of every array. */
    double[] arrayPulls(Quantity quantity) {
        double truth = truth(quantity);
        return results.stream()
                .mapToDouble(result -> result.estimate(quantity).pull(truth))
                .toArray();
    }

    /** How many of the arrays got this verdict. */
    long verdicts(Verdict.Kind kind) {
        return results.stream()
                .filter(result -> result.verdict().map(Verdict::kind).equals(Optional.of(kind)))
                .count();
    }

    /** The fits' own χ², summed. */
    Goodness goodness() {
        return Goodness.sum(results.stream()
                .flatMap(result -> result.section(Goodness.KIND).stream())
                .toList());
    }

    /** Those of the first array, which the others share but for noise. */
    Correlations correlations() {
        return results.get(0).section(Correlations.KIND).orElseThrow();
    }

    /** See {@link Scale#slack}. */
    double slack() {
        return scale.slack(run.scenario());
    }

    private Estimate mean(Function<Result, Estimate> part) {
        List<Estimate> all = results.stream().map(part).toList();
        return new Estimate(
                all.stream().mapToDouble(Estimate::value).sum() / all.size(),
                Math.sqrt(all.stream().mapToDouble(e -> e.error() * e.error()).sum()) / all.size());
    }
}
