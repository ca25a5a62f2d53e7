package org.flatcorr.verify.accuracy;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.analysis.Characterization;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Text;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.result.Result;
import org.flatcorr.simulate.Simulation;

/**
 * Checks the analysis against simulated detectors. Each detector is a set of independent arrays that are simulated in
 * memory one after another, and analysed in every way that the chosen parts need.
 */
public final class Validation {
    /** The parts of the validation, in the order of its page. */
    public enum ValidationPart {
        PAPER,
        ACCURACY,
        ERRORS,
        GRID,
        MECHANISMS,
        TESTS,
        FLAWS,
        PULLS,
        SYSTEMATICS
    }

    /** The tables, in Markdown, and how many of their targets were met and missed. */
    public record ValidationOutcome(String tables, int met, int missed) {}

    /** The heap that is needed for each byte of the ramps. */
    private static final double HEADROOM = 1.3;

    private final Scale scale;
    private final int threads;
    private final Progress progress;
    private final Consumer<String> warn;

    /**
     * A validation on about the fraction {@code scale} of the full number of pixels.
     *
     * @param warn hears the analyses' warnings
     */
    Validation(double scale, int threads, Progress progress, Consumer<String> warn) {
        this.scale = new Scale(scale);
        this.threads = threads;
        this.progress = progress;
        this.warn = warn;
    }

    /** Makes the tables of {@code parts}. A table's numbers do not depend on which others are made. */
    ValidationOutcome run(Set<ValidationPart> parts) {
        List<ValidationSection> sections =
                parts.stream().sorted().map(this::section).toList();
        Map<Scenario, List<Run>> runs = sections.stream()
                .flatMap(section -> section.runs().stream())
                .distinct()
                .collect(
                        Collectors.groupingBy(Run::scenario, () -> new EnumMap<>(Scenario.class), Collectors.toList()));
        runs.forEach(this::checkMemory);
        Map<Run, Pooled> results = new HashMap<>();
        runs.forEach((scenario, own) -> analyse(scenario, own, results));
        ValidationPage page = new ValidationPage();
        if (!runs.isEmpty()) {
            printDetectors(runs.keySet(), page);
        }
        sections.forEach(section -> section.print(results::get, page));
        return page.outcome();
    }

    private ValidationSection section(ValidationPart part) {
        return switch (part) {
            case PAPER -> new PaperTable();
            case ACCURACY -> new Accuracy();
            case ERRORS -> new HonestErrors();
            case GRID -> new GridIndependence();
            case MECHANISMS -> new Mechanisms();
            case TESTS -> new MechanismChecks();
            case FLAWS -> new Flaws();
            case PULLS -> new CleanSeeds(scale, new OneArray());
            case SYSTEMATICS -> new LabSystematics(scale, new OneArray());
        };
    }

    private void printDetectors(Set<Scenario> scenarios, ValidationPage page) {
        page.table(
                "The simulated detectors",
                "Each is a set of arrays of " + scale.size() + " pixels, made by `simulate` with these options."
                        + (scale.fraction() < 1
                                ? " **This run is at reduced size**, and the targets that are not in σ are widened with the noise."
                                : ""),
                "Detector",
                "Arrays",
                "Options");
        scenarios.forEach(
                scenario -> page.row(scenario.title(), scale.arrays(scenario), "`" + scenario.options() + "`"));
    }

    private void analyse(Scenario scenario, List<Run> runs, Map<Run, Pooled> results) {
        int arrays = scale.arrays(scenario);
        List<Map<Run, Result>> byArray = new ArrayList<>();
        for (int array = 0; array < arrays; array++) {
            progress.report("Validating: " + scenario.title(), (double) array / arrays);
            byArray.add(analyseArray(simulation(scenario, array, runs), runs));
        }
        for (Run run : runs) {

            results.put(
                    run,
                    new Pooled(
                            run,
                            scale,
                            byArray.stream().map(all -> all.get(run)).toList()));
        }
        byArray.stream()
                .flatMap(all -> runs.stream().map(all::get))
                .flatMap(result -> result.warnings().stream())
                .distinct()
                .forEach(warning -> warn.accept(scenario.title() + ": " + warning));
    }

    /** The result of each run on one array. */
    private Map<Run, Result> analyseArray(Simulation simulation, List<Run> runs) {
        Progress quiet = quiet();
        Exposures all = simulation.withThreads(threads).exposures(quiet);
        Map<Run, Result> results = new HashMap<>();
        runs.stream().collect(Collectors.groupingBy(Run::flats)).forEach((flats, own) -> {
            List<Result> each = Characterization.runEach(
                    new Exposures(all.flats().subList(0, flats), all.darks(), PixelMask.NONE),
                    own.stream()
                            .map(run -> run.values(scale.size().width()).with(AnalysisOptions.THREADS, threads))
                            .toList(),
                    quiet);
            for (int i = 0; i < own.size(); i++) {
                results.put(own.get(i), each.get(i));
            }
        });
        return results;
    }

    /** It only passes on a cancellation. */
    private Progress quiet() {
        return new Progress() {
            @Override
            public void report(String stage, double fraction) {}

            @Override
            public boolean isCancelled() {
                return progress.isCancelled();
            }
        };
    }

    private final class OneArray implements ValidationSection.ArrayRunner {
        @Override
        public boolean holds(OptionValues simulation) {
            return fitsInMemory(Simulation.of(simulation));
        }

        @Override
        public Result characterize(String title, OptionValues simulation, OptionValues analysis) {
            progress.report("Validating: " + title, 0);
            return Characterization.run(
                    Simulation.of(simulation).withThreads(threads).exposures(quiet()),
                    analysis.with(AnalysisOptions.THREADS, threads),
                    quiet());
        }
    }

    private static boolean fitsInMemory(Simulation simulation) {
        long frames = simulation.plan().stream()
                .mapToLong(exposure -> exposure.pattern().frames())
                .sum();
        double needed =
                HEADROOM * Short.BYTES * (double) simulation.geometry().whole().area() * frames;
        return Runtime.getRuntime().maxMemory() >= needed;
    }

    private void checkMemory(Scenario scenario, List<Run> runs) {
        if (!fitsInMemory(simulation(scenario, 0, runs))) {
            throw new InputException(Text.format(
                    "The validation keeps its ramps in memory, and Java's heap of %d MB is too small. Set"
                            + " JAVA_OPTS=-Xmx3g, or give a scale of 0.01 or less.",
                    Runtime.getRuntime().maxMemory() >> 20));
        }
    }

    private Simulation simulation(Scenario scenario, int array, List<Run> runs) {
        return scenario.array(
                array, scale.size(), runs.stream().mapToInt(Run::flats).max().orElseThrow());
    }
}
