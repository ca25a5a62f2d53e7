package org.flatcorr.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Syntax;

/** Tells the user of options that they set, and that the chosen fit does not read. */
final class IdleOptions {
    private IdleOptions() {}

    static void report(OptionValues values, Consumer<String> warn) {
        AnalysisOptions.Fit fit = values.get(AnalysisOptions.FIT);
        boolean tests = values.get(AnalysisOptions.TESTS);
        List<Option<?>> idle = new ArrayList<>();
        if (fit == AnalysisOptions.Fit.RAMP) {
            idle.addAll(List.of(AnalysisOptions.FRAMES, AnalysisOptions.NO_BASELINE));
            if (!tests) {
                idle.addAll(List.of(AnalysisOptions.MODEL, AnalysisOptions.EPSILON, AnalysisOptions.QUANTILE));
            }
        } else {
            idle.addAll(List.of(AnalysisOptions.RANGE, AnalysisOptions.JUMP_SIGMA));
        }
        if (fit != AnalysisOptions.Fit.ADVANCED) {
            idle.addAll(List.of(
                    AnalysisOptions.IPNL,
                    AnalysisOptions.MU_PRIME,
                    AnalysisOptions.MU,
                    AnalysisOptions.CYCLES,
                    AnalysisOptions.CURVE));
        }
        idle.stream()
                .filter(option -> isChanged(values, option))
                .forEach(option ->
                        warn.accept("Option " + option.name() + " has no effect on the " + Syntax.word(fit) + " fit."));
        Stream.of(AnalysisOptions.TEST_2A, AnalysisOptions.TEST_2B, AnalysisOptions.TEST_3)
                .filter(option -> !tests && values.has(option))
                .forEach(option -> warn.accept("Option " + option.name() + " has no effect without tests."));
    }

    private static boolean isChanged(OptionValues values, Option<?> option) {
        return !values.find(option).equals(option.fallback());
    }
}
