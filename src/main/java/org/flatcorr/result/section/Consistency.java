package org.flatcorr.result.section;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flatcorr.base.Text;
import org.flatcorr.result.Parts;
import org.flatcorr.result.Result;
import org.flatcorr.result.Section;
import org.flatcorr.result.SectionKind;
import org.flatcorr.result.Wording;
import org.flatcorr.result.display.Page;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.store.JsonNode;
import org.flatcorr.result.store.JsonOutput;
import org.flatcorr.result.store.SectionInput;
import org.flatcorr.result.store.SectionOutput;
import org.flatcorr.stats.Estimate;

/**
 * The ramp fit's checks of its own result, from which its systematic errors come. See docs/systematics.md.
 *
 * @param unseenDrift what a drifting lamp could do without showing
 */
public record Consistency(List<CheckRow> rows, UnseenDrift unseenDrift) implements Section {
    /** A gap of this many standard deviations begins to count as a systematic error. Chance gives it once in 140. */
    public static final double WIDENS = 2.7;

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
     * An upper limit, at two standard deviations, on the drift that is in neither error. Only Σa could show it.
     *
     * @param percent of the light, over the ramp
     * @param beta what it does to β, in ppm/e
     * @param centre what it does to the kernel's centre and to Σa, in ppm/e
     * @param betweenLevels whether a drift was fitted, so that only its differences between lamp levels are unseen
     */
    public record UnseenDrift(double percent, double beta, double centre, boolean betweenLevels) {}

    public static final SectionKind<Consistency> KIND =
            new SectionKind<>(Consistency.class, "checks", List.of(), Consistency::load, Consistency::combine);

    @Override
    public SectionKind<Consistency> kind() {
        return KIND;
    }

    /** Whether any check adds to the systematic errors. */
    public boolean widensErrors() {
        return rows.stream().anyMatch(row -> row.sigmas > WIDENS);
    }

    @Override
    public List<String> remarks(Result result) {
        List<CheckRow> counting =
                rows.stream().filter(row -> row.sigmas > WIDENS).toList();
        String checks = counting.isEmpty()
                ? "All " + rows.size() + " consistency checks agree"
                : "Of " + rows.size() + " consistency checks, these stand out: "
                        + counting.stream()
                                .map(row -> Text.format("%s, %s (%.1f sigma)", row.key, row.compared, row.sigmas))
                                .collect(Collectors.joining("; "));
        return List.of(checks, drift(result));
    }

    /** It names only values that the result holds: one of visible flats has the kernel, but no β or Σa. */
    private String drift(Result result) {
        return Text.format(
                "A drift of the lamp by up to %.2g%%%s cannot be seen, and is in neither error. It would move %s by %.2g ppm/e%s",
                unseenDrift.percent,
                unseenDrift.betweenLevels ? " that the levels do not share" : "",
                result.find(Quantities.BETA).isPresent()
                        ? Text.format("beta by %.2g and both bfe_0_0 and sum_a", unseenDrift.beta)
                        : "bfe_0_0",
                unseenDrift.centre,
                unseenDrift.betweenLevels ? "" : ". Flats at under 80% of the light would measure it");
    }

    @Override
    public void show(Result result, Page page) {
        page.heading("Consistency checks")
                .note(Text.format(
                        "Each gap should be zero. From %.1f σ it adds to the systematic errors, and from %.0f σ the check has failed.",
                        WIDENS, FAILS))
                .table(
                        List.of("Quantity", "Compared", "Gap", "Significance"),
                        rows.stream()
                                .map(row -> List.of(
                                        row.key,
                                        row.compared,
                                        Wording.minus(Wording.value(row.gap, Quantities.stored(row.key, ""))),
                                        Text.format(
                                                "%.1f σ%s",
                                                row.sigmas,
                                                row.sigmas >= FAILS
                                                        ? ", failed"
                                                        : row.sigmas > WIDENS ? ", widens the errors" : "")))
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
        json.object(
                "unseen_drift",
                () -> json.number("percent", unseenDrift.percent)
                        .number("beta", unseenDrift.beta)
                        .number("bfe_0_0", unseenDrift.centre)
                        .flag("between_levels", unseenDrift.betweenLevels));
    }

    private static Consistency load(SectionInput in) {
        JsonNode drift = in.json().get("unseen_drift");
        return new Consistency(
                in.json()
                        .list(
                                "rows",
                                row -> new CheckRow(
                                        row.text("compared"),
                                        row.text("key"),
                                        row.get("gap").estimate(),
                                        row.number("sigma"))),
                new UnseenDrift(
                        drift.number("percent"),
                        drift.number("beta"),
                        drift.number("bfe_0_0"),
                        Boolean.parseBoolean(drift.text("between_levels"))));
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
                                .map(Consistency::unseenDrift)
                                .max(Comparator.comparingDouble(UnseenDrift::beta))
                                .orElseThrow())))
                .orElse(combined);
    }
}
