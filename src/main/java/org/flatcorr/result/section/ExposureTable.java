package org.flatcorr.result.section;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.flatcorr.base.Text;
import org.flatcorr.result.Parts;
import org.flatcorr.result.Result;
import org.flatcorr.result.Section;
import org.flatcorr.result.SectionKind;
import org.flatcorr.result.Wording;
import org.flatcorr.result.display.Page;
import org.flatcorr.result.store.JsonNode;
import org.flatcorr.result.store.JsonOutput;
import org.flatcorr.result.store.SectionInput;
import org.flatcorr.result.store.SectionOutput;
import org.flatcorr.stats.Estimate;

/** Every exposure of the ramp fit: how it compares with the others, and its part in the fit. */
public record ExposureTable(List<ExposureRow> rows) implements Section {
    /** What the fit took from an exposure. */
    public enum Use {
        /** A flat's noise and its mean ramp. */
        CORRELATED,
        /** The mean ramp of a flat that has no other to be compared with. */
        MEAN_RAMP,
        DARK,
        LEFT_OUT
    }

    /**
     * A flat less the others of its lamp level. Each is NaN where there are too few to tell.
     *
     * @param level its light, in %
     * @param drift the rise of its light over the ramp, in %
     * @param variance its variance per unit of signal, in %
     * @param centre the kernel's centre, in ppm/e
     */
    public record FlatOffsets(double level, Estimate drift, Estimate variance, Estimate centre) {
        private static final Estimate UNKNOWN = new Estimate(Double.NaN, Double.NaN);
        public static final FlatOffsets NONE = new FlatOffsets(Double.NaN, UNKNOWN, UNKNOWN, UNKNOWN);
    }

    /**
     * One exposure.
     *
     * @param group flats of one number, from 1, are compared with each other; 0 for any other exposure
     * @param fault in what it disagrees with the others; empty if it does not
     */
    public record ExposureRow(String name, Use use, int group, FlatOffsets offsets, Optional<String> fault) {}

    public static final SectionKind<ExposureTable> KIND =
            new SectionKind<>(ExposureTable.class, "exposures", List.of(), ExposureTable::load, ExposureTable::combine);

    @Override
    public SectionKind<ExposureTable> kind() {
        return KIND;
    }

    @Override
    public List<String> remarks() {
        String names = rows.stream()
                .filter(row -> row.use == Use.LEFT_OUT)
                .map(ExposureRow::name)
                .collect(Collectors.joining(", "));
        return names.isEmpty() ? List.of() : List.of("Left out: " + names);
    }

    @Override
    public void show(Result result, Page page) {
        page.heading("Exposures")
                .note("Each flat less the others of its lamp level. It takes three flats to tell which one differs.")
                .table(
                        List.of(
                                "Exposure",
                                "Part in the fit",
                                "Level (%)",
                                "Drift (%)",
                                "Variance (%)",
                                "Kernel centre (ppm/e)"),
                        rows.stream()
                                .map(row -> List.of(
                                        row.name,
                                        part(row)
                                                + row.fault
                                                        .map(fault -> "; differs in " + fault)
                                                        .orElse(""),
                                        Double.isNaN(row.offsets.level)
                                                ? ""
                                                : Wording.minus(Text.format("%+.2f", row.offsets.level)),
                                        cell(row.offsets.drift),
                                        cell(row.offsets.variance),
                                        cell(row.offsets.centre)))
                                .toList());
    }

    @Override
    public void store(SectionOutput out) throws IOException {
        JsonOutput json = out.json();
        json.objects(
                "rows",
                rows,
                row -> json.text("name", row.name)
                        .word("use", row.use)
                        .integer("group", row.group)
                        .text("differs_in", row.fault.orElse(null))
                        .number("level", row.offsets.level)
                        .object("drift", () -> json.estimate(row.offsets.drift))
                        .object("variance", () -> json.estimate(row.offsets.variance))
                        .object("centre", () -> json.estimate(row.offsets.centre)));
    }

    private static String part(ExposureRow row) {
        return switch (row.use) {
            case CORRELATED -> "flat of group " + row.group;
            case MEAN_RAMP -> "flat, mean ramp only";
            case DARK -> "dark";
            case LEFT_OUT -> "left out";
        };
    }

    private static String cell(Estimate estimate) {
        return Double.isNaN(estimate.value()) ? "" : Wording.printed(estimate);
    }

    private static ExposureTable load(SectionInput in) {
        return new ExposureTable(in.json()
                .list(
                        "rows",
                        row -> new ExposureRow(
                                row.text("name"),
                                row.word("use", Use.class),
                                row.integer("group"),
                                new FlatOffsets(
                                        row.number("level"),
                                        row.get("drift").estimate(),
                                        row.get("variance").estimate(),
                                        row.get("centre").estimate()),
                                row.find("differs_in").map(JsonNode::text))));
    }

    /** Every part's exposures, with the groups numbered on. */
    private static Result combine(Result combined, Parts parts) {
        return parts.sections(KIND)
                .map(all -> {
                    List<ExposureRow> rows = new ArrayList<>();
                    for (ExposureTable part : all) {
                        int before =
                                rows.stream().mapToInt(ExposureRow::group).max().orElse(0);
                        part.rows.forEach(row -> rows.add(new ExposureRow(
                                row.name, row.use, row.group == 0 ? 0 : before + row.group, row.offsets, row.fault)));
                    }
                    return combined.with(new ExposureTable(rows));
                })
                .orElse(combined);
    }
}
