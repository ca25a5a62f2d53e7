package org.flatcorr.result.section;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.flatcorr.base.Text;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.result.Parts;
import org.flatcorr.result.Result;
import org.flatcorr.result.Section;
import org.flatcorr.result.SectionKind;
import org.flatcorr.result.Wording;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.display.Page;
import org.flatcorr.result.store.JsonNode;
import org.flatcorr.result.store.JsonOutput;
import org.flatcorr.result.store.SectionInput;
import org.flatcorr.result.store.SectionOutput;
import org.flatcorr.stats.Vectors;

/** The lamp levels of the ramp fit, brightest first, and how well one response curve follows their mean ramps. */
public record LampLevels(List<LevelRow> rows) implements Section {
    /**
     * One level.
     *
     * @param chargePerFrame in e
     * @param correlated whether its flats' noise was measured too; a lone flat without a match gives only its mean ramp
     * @param signal half-way through each step of the range, in DN since the reset
     * @param residuals each mean step less the fitted one, in DN
     * @param noise the rms noise of a mean step, in DN
     */
    public record LevelRow(
            List<String> flats,
            FrameRange range,
            double chargePerFrame,
            boolean correlated,
            double[] signal,
            double[] residuals,
            double noise) {}

    public static final SectionKind<LampLevels> KIND =
            new SectionKind<>(LampLevels.class, "lamp_levels", List.of(), LampLevels::load, LampLevels::combine);

    @Override
    public SectionKind<LampLevels> kind() {
        return KIND;
    }

    @Override
    public List<String> remarks() {
        return rows.size() == 1
                ? List.of()
                : List.of("Lamp levels: "
                        + rows.stream()
                                .map(row -> Text.format(
                                        "%s at %s, frames %d to %d%s",
                                        Wording.count(row.flats.size(), "flat"),
                                        light(row),
                                        row.range.first(),
                                        row.range.last(),
                                        row.correlated ? "" : ", mean ramp only"))
                                .collect(Collectors.joining("; ")));
    }

    @Override
    public void show(Result result, Page page) {
        page.heading("Lamp levels")
                .table(
                        List.of("Light", "Frames", "Used for", "Step residual", "Step noise", "Flats"),
                        rows.stream()
                                .map(row -> List.of(
                                        light(row),
                                        row.range.first() + " to " + row.range.last(),
                                        row.correlated ? "curve and correlations" : "curve only",
                                        Text.format(
                                                "%.2g DN",
                                                Math.sqrt(Vectors.dot(row.residuals, row.residuals)
                                                        / row.residuals.length)),
                                        Text.format("%.2g DN", row.noise),
                                        row.flats.get(0)
                                                + (row.flats.size() > 1
                                                        ? " and " + (row.flats.size() - 1) + " more"
                                                        : "")))
                                .toList())
                .charts(charts(result));
    }

    @Override
    public List<Chart> charts(Result result) {
        List<Chart.Series> series = new ArrayList<>();
        for (LevelRow row : rows) {
            double[] errors = Arrays.stream(row.signal).map(signal -> row.noise).toArray();
            int colour = rows.size() == 1 ? Chart.INK : Chart.colour(series.size());
            series.add(Chart.Series.of(light(row), Chart.Style.POINTS, colour, row.signal, row.residuals, errors));
        }
        return List.of(new Chart(
                "Residuals of the steps",
                "Each mean step less the curve's, with the noise that the flats show.",
                "Signal since the reset (DN)",
                "Measured − fitted (DN)",
                series));
    }

    @Override
    public void store(SectionOutput out) throws IOException {
        JsonOutput json = out.json();
        json.objects(
                "levels",
                rows,
                row -> json.texts("flats", row.flats)
                        .integer("first_frame", row.range.first())
                        .integer("last_frame", row.range.last())
                        .number("charge_per_frame", row.chargePerFrame)
                        .flag("correlated", row.correlated)
                        .numbers("signal", row.signal)
                        .numbers("residuals", row.residuals)
                        .number("noise", row.noise));
    }

    private static String light(LevelRow row) {
        return Text.format(row.chargePerFrame < 100 ? "%.1f e/frame" : "%.0f e/frame", row.chargePerFrame);
    }

    private static LampLevels load(SectionInput in) {
        return new LampLevels(in.json()
                .list(
                        "levels",
                        level -> new LevelRow(
                                level.list("flats", JsonNode::text),
                                new FrameRange(level.integer("first_frame"), level.integer("last_frame")),
                                level.number("charge_per_frame"),
                                Boolean.parseBoolean(level.text("correlated")),
                                level.numbers("signal"),
                                level.numbers("residuals"),
                                level.number("noise"))));
    }

    /** Every level of every part, each with the residuals from its own part's curve. */
    private static Result combine(Result combined, Parts parts) {
        return parts.sections(KIND)
                .map(all -> all.stream()
                        .flatMap(part -> part.rows.stream())
                        .sorted(Comparator.comparingDouble(row -> -row.chargePerFrame))
                        .toList())
                .map(rows -> combined.with(new LampLevels(rows)))
                .orElse(combined);
    }
}
