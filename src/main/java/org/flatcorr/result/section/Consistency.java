package org.flatcorr.result.section;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.base.Text;
import org.flatcorr.result.Parts;
import org.flatcorr.result.Quantities;
import org.flatcorr.result.Result;
import org.flatcorr.result.Section;
import org.flatcorr.result.SectionKind;
import org.flatcorr.result.Wording;
import org.flatcorr.result.display.Page;
import org.flatcorr.result.store.JsonOutput;
import org.flatcorr.result.store.SectionInput;
import org.flatcorr.result.store.SectionOutput;
import org.flatcorr.stats.Estimate;

/**
 * The ramp fit's checks of its own result, from which its systematic errors come. See docs/systematics.md.
 *
 * @param unseenDrift what a drifting lamp could do without showing; empty if the drift was fitted
 */
public record Consistency(List<CheckRow> rows, Optional<UnseenDrift> unseenDrift) implements Section {
    /** A gap of this many standard deviations begins to count as a systematic error. Chance gives it once in 140. */
    public static final double COUNTS = 2.7;

    /** From this many, the check has failed. */
    public static final double FAILS = 4;

    /**
     * One check.
     *
     * @param compared in words; the gap is the first thing named less the second
     * @param key the quantity that is compared, in whose unit the gap is
     * @param sigmas the significance of as much of the gap as a sound detector should not have
     */
    public record CheckRow(String compared, String key, Estimate gap, double sigmas) {}

    /**
     * The drift that matches one error of Σa, which at one lamp level is all that could show it.
     *
     * @param percent of the light, over the ramp
     * @param beta what it does to β, in ppm/e
     * @param centre what it does to the kernel's centre, in ppm/e
     */
    public record UnseenDrift(double percent, double beta, double centre) {}

    public static final SectionKind<Consistency> KIND =
            new SectionKind<>(Consistency.class, "checks", List.of(), Consistency::load, Consistency::combine);

    @Override
    public SectionKind<Consistency> kind() {
        return KIND;
    }

    @Override
    public List<String> remarks() {
        List<CheckRow> counting =
                rows.stream().filter(row -> row.sigmas > COUNTS).toList();
        String checks = counting.isEmpty()
                ? "All " + rows.size() + " consistency checks agree"
                : "Of " + rows.size() + " consistency checks, these stand out: "
                        + counting.stream()
                                .map(row -> Text.format("%s, %s (%.1f sigma)", row.key, row.compared, row.sigmas))
                                .collect(Collectors.joining("; "));
        return Stream.concat(
                        Stream.of(checks),
                        unseenDrift.stream()
                                .map(drift -> Text.format(
                                        "At one lamp level a drift of the lamp by %.2g%% cannot be seen, and is in neither error. It would move beta by %.2g and bfe_0_0 by %.2g ppm/e. A second level measures it",
                                        drift.percent, drift.beta, drift.centre)))
                .toList();
    }

    @Override
    public void show(Result result, Page page) {
        page.heading("Consistency checks")
                .note(Text.format(
                        "Each gap should be zero. From %.1f σ it adds to the systematic errors, and from %.0f σ the check has failed.",
                        COUNTS, FAILS))
                .table(
                        List.of("Compared", "Quantity", "Gap", "Significance"),
                        rows.stream()
                                .map(row -> List.of(
                                        row.compared,
                                        row.key,
                                        Wording.minus(Wording.value(row.gap, Quantities.stored(row.key, ""))),
                                        Text.format(
                                                "%.1f σ%s",
                                                row.sigmas,
                                                row.sigmas >= FAILS
                                                        ? ", failed"
                                                        : row.sigmas > COUNTS ? ", counts" : "")))
                                .toList());
    }

    @Override
    public void store(SectionOutput out) throws IOException {
        JsonOutput json = out.json();
        json.objects(
                "rows",
                rows,
                row -> json.text("compared", row.compared)
                        .text("key", row.key)
                        .object("gap", () -> json.estimate(row.gap))
                        .number("sigma", row.sigmas));
        if (unseenDrift.isPresent()) {
            UnseenDrift drift = unseenDrift.get();
            json.object(
                    "unseen_drift",
                    () -> json.number("percent", drift.percent)
                            .number("beta", drift.beta)
                            .number("bfe_0_0", drift.centre));
        }
    }

    private static Consistency load(SectionInput in) {
        return new Consistency(
                in.json()
                        .list(
                                "rows",
                                row -> new CheckRow(
                                        row.text("compared"),
                                        row.text("key"),
                                        row.get("gap").estimate(),
                                        row.number("sigma"))),
                in.json()
                        .find("unseen_drift")
                        .map(drift -> new UnseenDrift(
                                drift.number("percent"), drift.number("beta"), drift.number("bfe_0_0"))));
    }

    /** Every part's checks under its name. The parts may share a drift, so the largest unseen one stands. */
    private static Result combine(Result combined, Parts parts) {
        return parts.sections(KIND)
                .map(all -> combined.with(new Consistency(
                        IntStream.range(0, all.size())
                                .boxed()
                                .flatMap(i -> all.get(i).rows.stream()
                                        .map(row -> new CheckRow(
                                                row.compared + " in "
                                                        + parts.all().get(i).name(),
                                                row.key,
                                                row.gap,
                                                row.sigmas)))
                                .toList(),
                        all.stream()
                                .flatMap(part -> part.unseenDrift.stream())
                                .max(Comparator.comparingDouble(UnseenDrift::beta)))))
                .orElse(combined);
    }
}
