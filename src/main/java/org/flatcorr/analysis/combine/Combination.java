package org.flatcorr.analysis.combine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.base.Version;
import org.flatcorr.model.theory.Order;
import org.flatcorr.option.Option;
import org.flatcorr.option.Setting;
import org.flatcorr.option.Syntax;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.Column;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.Result;
import org.flatcorr.result.SuperPixel;
import org.flatcorr.result.Verdict;
import org.flatcorr.result.section.Goodness;
import org.flatcorr.result.section.MeanRamp;
import org.flatcorr.result.section.MechanismSlopes;
import org.flatcorr.result.section.SlopeSeries;
import org.flatcorr.result.section.Verdicts;
import org.flatcorr.stats.WeightedMean;

/** Several results of one detector as one. The verdicts are drawn anew from the combined numbers. */
public final class Combination {
    /** Results that differ in these measure different things. */
    private static final List<Option<?>> ESSENTIAL = List.of(AnalysisOptions.FIT, AnalysisOptions.MODEL);

    /** These may differ without remark: they are labels, or are chosen from the data. */
    private static final List<Option<?>> FREE =
            List.of(AnalysisOptions.NAME, AnalysisOptions.RANGE, AnalysisOptions.NLPOLY, AnalysisOptions.DROP);

    /** A result, and what messages call it. */
    public record Part(String name, Result result) {}

    private final List<Part> parts;
    private final List<Result> results;
    private final Result first;
    private final CombinedColumns columns;
    private final List<String> warnings = new ArrayList<>();

    private Combination(List<Part> parts) {
        this.parts = parts;
        results = parts.stream().map(Part::result).toList();
        first = results.get(0);
        columns = new CombinedColumns(parts);
    }

    /** The combination, or an {@link InputException} if the parts do not fit together or have a flat in common. */
    public static Result of(List<Part> parts) {
        return CombinedHotPixels.added(new Combination(parts).combine(), parts);
    }

    /** What is the same for two inputs only if they are one exposure. */
    static String identity(Provenance.Input input) {
        return input.fingerprint().isEmpty() ? input.name() : input.fingerprint();
    }

    private Result combine() {
        parts.forEach(this::checkAlike);
        Provenance provenance = provenance();
        List<Column> combined = columns.columns();
        warnings.addAll(columns.warnings());
        Optional<MechanismSlopes> tests = all(Result::tests).flatMap(this::tests);
        Optional<Goodness> goodness = all(Result::goodness).map(Goodness::sum);
        carryWarnings();
        return new Result(
                provenance,
                first.grid(),
                IntStream.range(0, first.grid().count())
                        .mapToObj(this::superPixel)
                        .toList(),
                combined,
                verdict(combined, tests),
                goodness,
                all(Result::meanRamp).flatMap(this::meanRamp),
                tests,
                List.copyOf(warnings));
    }

    private Optional<Verdict> verdict(List<Column> combined, Optional<MechanismSlopes> tests) {
        boolean wholeRamp = setting(first, AnalysisOptions.FIT).equals(Syntax.word(AnalysisOptions.Fit.RAMP));
        return wholeRamp
                ? Optional.of(Verdicts.ofRampFit(
                        combined.stream().collect(Collectors.toMap(Column::quantity, Column::detector))::get))
                : tests.map(MechanismSlopes::verdict);
    }

    private void checkAlike(Part part) {
        Result result = part.result();
        String both = "The results " + parts.get(0).name() + " and " + part.name();
        if (!layout(result).equals(layout(first))) {
            throw new InputException(both + " have different super-pixels: " + layout(first) + ", and " + layout(result)
                    + ". Combine results of one detector, made with the same grid and roi.");
        }
        for (Option<?> option : ESSENTIAL) {
            if (!setting(result, option).equals(setting(first, option))) {
                throw new InputException(both + " differ in " + option.name() + ": " + setting(first, option) + " and "
                        + setting(result, option)
                        + ". Their biases differ, so a mean has no meaning. Characterize them alike.");
            }
        }
    }

    private static String layout(Result result) {
        Region region = result.grid().region();
        Geometry geometry = result.provenance().geometry();
        return Text.format(
                "%dx%d over %s of %dx%d pixels",
                result.grid().columns(),
                result.grid().rows(),
                Text.list(region.x(), region.y(), region.width(), region.height()),
                geometry.width(),
                geometry.height());
    }

    private static String setting(Result result, Option<?> option) {
        return result.provenance().setting(option.key()).orElse("none");
    }

    /** Every exposure once, and the settings that all results share. */
    private Provenance provenance() {
        List<String> names = results.stream()
                .map(result -> result.provenance().detector())
                .filter(name -> !name.isBlank())
                .distinct()
                .toList();
        if (names.size() > 1) {
            warnings.add("The results name different detectors: " + String.join(", ", names)
                    + ". Check that they are of one.");
        }
        for (Option<?> option : AnalysisOptions.ALL) {
            List<String> values = results.stream()
                    .map(result -> setting(result, option))
                    .distinct()
                    .toList();
            if (values.size() > 1 && !FREE.contains(option)) {
                warnings.add("The results were made with different settings of " + option.name() + ": "
                        + String.join(" and ", values) + ".");
            }
        }
        List<Setting> shared = first.provenance().settings().stream()
                .filter(setting -> results.stream()
                        .allMatch(result -> result.provenance().settings().contains(setting)))
                .toList();
        return new Provenance(
                        Version.NUMBER,
                        String.join(" + ", names),
                        flats(),
                        darks(),
                        first.provenance().geometry(),
                        shared)
                .with(new Setting("combined", parts.stream().map(Part::name).collect(Collectors.joining(" "))));
    }

    private List<Provenance.Input> flats() {
        Map<String, String> seen = new HashMap<>();
        for (Part part : parts) {
            for (Provenance.Input flat : part.result().provenance().flats()) {
                String here = flat.name() + " in " + part.name();
                String before = seen.putIfAbsent(identity(flat), here);
                if (before != null) {
                    throw new InputException("The flat " + here + " is the same exposure as " + before
                            + ", and would count twice. Combine results that have no flat in common.");
                }
            }
        }
        return results.stream()
                .flatMap(result -> result.provenance().flats().stream())
                .toList();
    }

    private List<Provenance.Input> darks() {
        List<Provenance.Input> darks = results.stream()
                .flatMap(result -> result.provenance().darks().stream())
                .toList();
        Map<String, Provenance.Input> distinct = new LinkedHashMap<>();
        darks.forEach(dark -> distinct.putIfAbsent(identity(dark), dark));
        if (distinct.size() < darks.size()) {
            warnings.add(
                    "The results have darks in common. The darks' noise does not average down, so where it is not small"
                            + " beside the flats' the errors are too small.");
        }
        return List.copyOf(distinct.values());
    }

    private void carryWarnings() {
        Map<String, List<String>> sources = new LinkedHashMap<>();
        for (Part part : parts) {
            part.result()
                    .warnings()
                    .forEach(warning -> sources.computeIfAbsent(warning, text -> new ArrayList<>())
                            .add(part.name()));
        }
        sources.forEach((warning, names) -> warnings.add("From " + String.join(", ", names) + ": " + warning));
    }

    /** Good if it is in any result, with the mean count of those. */
    private SuperPixel superPixel(int index) {
        OptionalDouble good = results.stream()
                .map(result -> result.superPixels().get(index))
                .filter(SuperPixel::isGood)
                .mapToLong(SuperPixel::goodPixels)
                .average();
        return good.isPresent()
                ? new SuperPixel(SuperPixel.OK, Math.round(good.getAsDouble()))
                : first.superPixels().get(index);
    }

    /** The mean over the frames that all ramps begin with. */
    private Optional<MeanRamp> meanRamp(List<MeanRamp> ramps) {
        int frames = ramps.stream().mapToInt(ramp -> ramp.times().length).min().orElseThrow();
        MeanRamp one = ramps.get(0);
        if (!ramps.stream()
                .allMatch(ramp -> ramp.firstFrame() == one.firstFrame()
                        && Arrays.equals(ramp.times(), 0, frames, one.times(), 0, frames))) {
            return Optional.empty();
        }
        WeightedMean mean = columns.byExposures();
        // The lamp may differ between results, so a frame needs all of them.
        Function<Function<MeanRamp, double[]>, double[]> average = curve -> IntStream.range(0, frames)
                .mapToDouble(f -> ramps.stream().anyMatch(ramp -> Double.isNaN(curve.apply(ramp)[f]))
                        ? Double.NaN
                        : mean.value(i -> curve.apply(ramps.get(i))[f]))
                .toArray();
        double[][] cells = new double
                [ramps.stream()
                        .mapToInt(ramp -> ramp.superPixels().length)
                        .min()
                        .orElseThrow()][frames];
        for (int cell = 0; cell < cells.length; cell++) {
            int at = cell;
            Arrays.setAll(cells[cell], frame -> mean.value(i -> ramps.get(i).superPixels()[at][frame]));
        }
        return Optional.of(new MeanRamp(
                one.firstFrame(),
                Arrays.copyOf(one.times(), frames),
                average.apply(MeanRamp::signal),
                average.apply(MeanRamp::fitted),
                cells));
    }

    private Optional<MechanismSlopes> tests(List<MechanismSlopes> outcomes) {
        if (outcomes.stream()
                        .map(outcome -> outcome.series().stream()
                                .map(series -> series.quantity().key()
                                        + series.points().size())
                                .toList())
                        .distinct()
                        .count()
                > 1) {
            warnings.add(
                    "The results ran the three tests on different frames, so their plots and their verdict are left out.");
            return Optional.empty();
        }
        List<SlopeSeries> series = IntStream.range(0, outcomes.get(0).series().size())
                .mapToObj(i -> series(outcomes.stream()
                        .map(outcome -> outcome.series().get(i))
                        .toList()))
                .toList();
        Order order = AnalysisOptions.MODEL.parse(setting(first, AnalysisOptions.MODEL));
        return Optional.of(new MechanismSlopes(series, Verdicts.ofTests(series, order)));
    }

    private SlopeSeries series(List<SlopeSeries> each) {
        SlopeSeries one = each.get(0);
        WeightedMean mean = columns.weights(one.quantity());
        List<SlopeSeries.Point> points = IntStream.range(0, one.points().size())
                .mapToObj(p -> new SlopeSeries.Point(
                        mean.value(i -> each.get(i).points().get(p).x()),
                        mean.propagated(i -> each.get(i).points().get(p).y())))
                .toList();
        List<SlopeSeries.Prediction> predictions = one.predictions().stream()
                .map(SlopeSeries.Prediction::mechanism)
                .map(mechanism -> new SlopeSeries.Prediction(
                        mechanism,
                        mean.of(each.stream()
                                .map(series -> series.predicted(mechanism))
                                .toList())))
                .toList();
        return new SlopeSeries(
                one.quantity(),
                one.xLabel(),
                one.yLabel(),
                points,
                mean.of(each.stream().map(SlopeSeries::slope).toList()),
                predictions,
                mean.value(i -> each.get(i).systematic()));
    }

    /** One part of every result, if every result has it. */
    private <T> Optional<List<T>> all(Function<Result, Optional<T>> part) {
        List<T> found = results.stream().map(part).flatMap(Optional::stream).toList();
        return found.size() == results.size() ? Optional.of(found) : Optional.empty();
    }
}
