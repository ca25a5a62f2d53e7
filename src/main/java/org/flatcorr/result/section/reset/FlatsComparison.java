package org.flatcorr.result.section.reset;

import java.io.IOException;
import java.util.List;
import org.flatcorr.base.Text;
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

/**
 * The resets beside the result of flats.
 *
 * @param charge the mean charge of a reset pixel and its neighbour, in e, to which the flats' IPC was carried by α′
 * @param couplings α_H, α_V and α_D, in %
 * @param corrected the flats' values that a growing trailing moves, in ppm/e; none if its growth is not known
 */
public record FlatsComparison(double charge, List<FlatsValue> couplings, List<FlatsValue> corrected)
        implements Section {
    /**
     * One value of the flats, with what the resets make of it.
     *
     * @param key the flats' key for it, or {@link #ODD_PART}
     * @param resets a coupling as the resets measure it; else the flats' value without the trailing
     */
    public record FlatsValue(String key, Estimate flats, Estimate resets) {
        /** The resets' value less the flats', for two that are independent. */
        public Estimate difference() {
            return new Estimate(resets.value() - flats.value(), Math.hypot(resets.total(), flats.total()));
        }
    }

    /** The key of the odd part of the BFE kernel's two neighbours across the lines. */
    public static final String ODD_PART = "bfe_odd";

    public static final SectionKind<FlatsComparison> KIND = new SectionKind<>(
            FlatsComparison.class, "reset_flats", List.of(), FlatsComparison::load, (combined, parts) -> combined);

    @Override
    public SectionKind<FlatsComparison> kind() {
        return KIND;
    }

    @Override
    public void show(Result result, Page page) {
        page.heading("Resets and flats")
                .note(Wording.minus(Text.format(
                        "The flats' IPC is taken at %.0f e, the mean charge of a reset pixel and its neighbour.",
                        charge)))
                .table(
                        List.of("IPC (%)", "Flats", "Resets", "Difference"),
                        couplings.stream()
                                .map(row -> List.of(
                                        row.key,
                                        Wording.printed(row.flats),
                                        Wording.printed(row.resets),
                                        Wording.printed(row.difference())))
                                .toList());
        if (!corrected.isEmpty()) {
            page.note(
                            "Trailing that grows with charge imitates non-linear IPC and a lopsided BFE kernel across the lines. "
                                    + ODD_PART + " is half the difference between the kernel's two neighbours there.")
                    .table(
                            List.of("Value (ppm/e)", "Flats", "Without the trailing"),
                            corrected.stream()
                                    .map(row ->
                                            List.of(row.key, Wording.printed(row.flats), Wording.printed(row.resets)))
                                    .toList());
        }
    }

    @Override
    public void store(SectionOutput out) throws IOException {
        JsonOutput json = out.json().number("charge", charge);
        store(json, "couplings", couplings, "resets");
        store(json, "corrected", corrected, "without_trailing");
    }

    private static void store(JsonOutput json, String name, List<FlatsValue> rows, String second) throws IOException {
        json.objects(
                name,
                rows,
                row -> json.text("key", row.key)
                        .object("flats", () -> json.estimateWithSystematic(row.flats))
                        .object(second, () -> json.estimateWithSystematic(row.resets)));
    }

    private static FlatsComparison load(SectionInput in) {
        JsonNode json = in.json();
        return new FlatsComparison(
                json.number("charge"), load(json, "couplings", "resets"), load(json, "corrected", "without_trailing"));
    }

    private static List<FlatsValue> load(JsonNode json, String name, String second) {
        return json.list(
                name,
                row -> new FlatsValue(
                        row.text("key"),
                        row.get("flats").estimate(),
                        row.get(second).estimate()));
    }
}
