package org.flatcorr.analysis.combine;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.base.Version;
import org.flatcorr.option.Option;
import org.flatcorr.option.Setting;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.Column;
import org.flatcorr.result.Correlations;
import org.flatcorr.result.Fit;
import org.flatcorr.result.Parts;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.Result;
import org.flatcorr.result.SectionKind;
import org.flatcorr.result.SuperPixel;
import org.flatcorr.result.Verdicts;
import org.flatcorr.result.section.MechanismSlopes;
import org.flatcorr.result.section.Sections;

/** Several results of one detector as one. The verdicts are drawn anew from the combined numbers. */
public final class Combination {
    /** Results that differ in these measure different things. */
    private static final List<Option<?>> ESSENTIAL =
            List.of(AnalysisOptions.FIT, AnalysisOptions.MODEL, AnalysisOptions.FIX);

    /** These may differ without remark: they are labels, or are chosen from the data. */
    private static final List<Option<?>> FREE =
            List.of(AnalysisOptions.NAME, AnalysisOptions.RANGE, AnalysisOptions.NLPOLY, AnalysisOptions.DROP);

    private final List<Parts.Named> parts;
    private final List<Result> results;
    private final Result first;
    private final CombinedColumns columns;
    private final List<String> warnings = new ArrayList<>();

    private Combination(List<Parts.Named> parts) {
        this.parts = parts;
        results = parts.stream().map(Parts.Named::result).toList();
        first = results.get(0);
        columns = new CombinedColumns(parts);
    }

    /** The combination, or an {@link InputException} if the parts do not fit together or have a flat in common. */
    public static Result of(List<Parts.Named> parts) {
        return new Combination(parts).combine();
    }

    private Result combine() {
        parts.forEach(this::checkAlike);
        Provenance provenance = provenance();
        List<Column> combined = columns.columns();
        warnings.addAll(columns.warnings());
        carryWarnings();
        List<SuperPixel> superPixels = IntStream.range(0, first.grid().count())
                .mapToObj(this::superPixel)
                .toList();
        Result result = new Result(
                provenance, first.grid(), superPixels, combined, Optional.empty(), List.of(), List.copyOf(warnings));
        for (SectionKind<?> kind : Sections.KINDS) {
            result = kind.combiner().addTo(result, columns);
        }
        return result.withVerdict(
                provenance.fit().equals(Optional.of(Fit.RAMP))
                        ? Optional.of(Verdicts.ofRampFit(
                                result::estimate,
                                result.section(Correlations.KIND).orElse(Correlations.NONE),
                                provenance.geometry().fastAxis() == Geometry.Axis.Y))
                        : result.section(MechanismSlopes.KIND).map(MechanismSlopes::verdict));
    }

    private void checkAlike(Parts.Named part) {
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
                .with(new Setting(
                        "combined", parts.stream().map(Parts.Named::name).collect(Collectors.joining(" "))));
    }

    private List<Provenance.Input> flats() {
        Map<String, String> seen = new HashMap<>();
        for (Parts.Named part : parts) {
            for (Provenance.Input flat : part.result().provenance().flats()) {
                String here = flat.name() + " in " + part.name();
                String before = seen.putIfAbsent(flat.identity(), here);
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
        darks.forEach(dark -> distinct.putIfAbsent(dark.identity(), dark));
        if (distinct.size() < darks.size()) {
            warnings.add(
                    "The results have darks in common. The darks' noise does not average down, so where it is not small"
                            + " beside the flats' the errors are too small.");
        }
        return List.copyOf(distinct.values());
    }

    private void carryWarnings() {
        Map<String, List<String>> sources = new LinkedHashMap<>();
        for (Parts.Named part : parts) {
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
}
