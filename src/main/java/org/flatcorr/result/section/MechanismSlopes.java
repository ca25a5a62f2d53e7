package org.flatcorr.result.section;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.model.Mechanism;
import org.flatcorr.model.theory.Order;
import org.flatcorr.result.Parts;
import org.flatcorr.result.Result;
import org.flatcorr.result.Section;
import org.flatcorr.result.SectionKind;
import org.flatcorr.result.Verdict;
import org.flatcorr.result.Wording;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.display.Page;
import org.flatcorr.result.store.JsonOutput;
import org.flatcorr.result.store.SectionInput;
import org.flatcorr.result.store.SectionOutput;

/**
 * The three tests of Hirata &amp; Choi 2020, section 5.5 (Methods 2a, 2b and 3), and what they say together. Each is a
 * slope that the brighter-fatter effect and non-linear IPC predict differently.
 */
public record MechanismSlopes(List<SlopeSeries> series, Verdict verdict) implements Section {
    public static final SectionKind<MechanismSlopes> KIND = new SectionKind<>(
            MechanismSlopes.class, "tests", List.of(), MechanismSlopes::load, MechanismSlopes::combine);

    /** These tests with their verdict; {@code order} is that of the predicted slopes. */
    public static MechanismSlopes of(List<SlopeSeries> series, Order order) {
        return new MechanismSlopes(series, SlopeVerdict.of(series, order));
    }

    @Override
    public SectionKind<MechanismSlopes> kind() {
        return KIND;
    }

    @Override
    public void show(Result result, Page page) {
        List<String> header = new ArrayList<>(List.of("Slope (ppm/e)", "Measured"));
        Arrays.stream(Mechanism.values()).map(Wording::hypothesis).forEach(header::add);
        header.add("Shift in y from higher-order non-linearity");
        page.heading("Brighter-fatter effect or non-linear IPC?")
                .paragraph(verdict.statement())
                .note("Each line has the slope that the measured kernel implies if it has that one cause, and is"
                        + " drawn through the mean of the points. Bands are the slopes' errors.")
                .charts(charts(result))
                .table(header, series.stream().map(SlopeSeries::row).toList());
    }

    @Override
    public List<Chart> charts(Result result) {
        return series.stream().map(SlopeSeries::chart).toList();
    }

    @Override
    public void store(SectionOutput out) throws IOException {
        JsonOutput json = out.json();
        verdict.store(json);
        json.object("series", () -> {
            for (SlopeSeries test : series) {
                json.object(test.quantity().key(), () -> test.store(json));
            }
        });
    }

    private static MechanismSlopes load(SectionInput in) {
        return new MechanismSlopes(in.json().list("series", SlopeSeries::load), Verdict.load(in.json()));
    }

    private static Result combine(Result combined, Parts parts) {
        List<MechanismSlopes> each = parts.sections(KIND).orElse(List.of());
        if (each.isEmpty()) {
            return combined;
        }
        if (parts.all().stream().map(part -> layout(part.result())).distinct().count() > 1) {
            return combined.withWarnings(
                    List.of(
                            "The results ran the three tests on different frames, so their plots and their verdict are left out."));
        }
        List<SlopeSeries> means = IntStream.range(0, each.get(0).series.size())
                .mapToObj(i -> SlopeSeries.mean(
                        each.stream().map(tests -> tests.series.get(i)).toList(), parts))
                .toList();
        return combined.with(of(means, combined.provenance().model().orElse(Order.ALL_ORDER)));
    }

    /** For each test of a result, its frames, which are the setting test_2a for slope_2a, and its number of points. */
    private static List<String> layout(Result result) {
        return result.section(KIND).orElseThrow().series.stream()
                .map(test -> test.quantity().key() + " "
                        + result.provenance()
                                .setting(test.quantity().key().replace("slope", "test"))
                                .orElse("")
                        + " " + test.points().size())
                .toList();
    }
}
