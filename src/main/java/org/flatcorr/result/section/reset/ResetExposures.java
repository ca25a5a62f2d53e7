package org.flatcorr.result.section.reset;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.flatcorr.base.Text;
import org.flatcorr.model.Lag;
import org.flatcorr.model.time.FrameRange;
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
 * The grid that was found in each exposure that was used.
 *
 * @param notes what a reader must know to quote the values, in sentences
 */
public record ResetExposures(List<GridRow> rows, List<String> notes) implements Section {
    /**
     * One exposure.
     *
     * @param frames the two whose difference was taken
     * @param period of the grid along x and y
     * @param offset the commonest place of a reset pixel within the periods
     * @param signal the mean step of a reset pixel with its eight neighbours, in DN; negative if it takes charge away
     * @param alpha the exposure's own IPC, in %
     */
    public record GridRow(
            String name, FrameRange frames, Lag period, Lag offset, double signal, SiteTally sites, Estimate alpha) {
        /** A grid with more than this share of its pixels off its offset has several. */
        private static final double STRAYS = 0.01;

        String grid() {
            return period.dx() + "x" + period.dy() + " from (" + offset.dx() + "," + offset.dy() + ")"
                    + (sites.shifted() > STRAYS * sites.found() ? ", in parts shifted or mirrored" : "");
        }
    }

    public static final SectionKind<ResetExposures> KIND = new SectionKind<>(
            ResetExposures.class, "reset_exposures", List.of(), ResetExposures::load, (combined, parts) -> combined);

    @Override
    public SectionKind<ResetExposures> kind() {
        return KIND;
    }

    @Override
    public List<String> remarks() {
        List<String> grids = rows.stream().map(GridRow::grid).distinct().toList();
        long used = rows.stream().mapToLong(row -> row.sites.used()).sum();
        long found = rows.stream().mapToLong(row -> row.sites.found()).sum();
        String first = (grids.size() == 1
                        ? "The grid is " + grids.get(0)
                        : "The exposures have " + grids.size() + " different grids")
                + ". Of " + found + " reset pixels, " + used + " were used.";
        return Stream.concat(Stream.of(first), notes.stream()).toList();
    }

    @Override
    public void show(Result result, Page page) {
        page.heading("Couplings")
                .note("The share of a pixel's signal that appears at (x+dx, y+dy). The nine add up to 100%.");
        ShareSet.of(quantity -> Wording.estimate(result, quantity)).showKernel(page);
        page.heading("Exposures")
                .table(
                        List.of(
                                "Exposure",
                                "Frames",
                                "Grid",
                                "Step (DN)",
                                "IPC (%)",
                                "Used",
                                "Saturated",
                                "Crowded",
                                "Masked",
                                "Outliers"),
                        rows.stream()
                                .map(row -> List.of(
                                        row.name,
                                        row.frames.first() + ", " + row.frames.last(),
                                        row.grid(),
                                        Wording.minus(Text.format("%.0f", row.signal)),
                                        Wording.printed(row.alpha),
                                        Integer.toString(row.sites.used()),
                                        Integer.toString(row.sites.saturated()),
                                        Integer.toString(row.sites.crowded()),
                                        Integer.toString(row.sites.undefined()),
                                        Integer.toString(row.sites.outliers())))
                                .toList());
    }

    @Override
    public void store(SectionOutput out) throws IOException {
        JsonOutput json = out.json();
        json.objects(
                        "exposures",
                        rows,
                        row -> json.text("name", row.name)
                                .integer("frame_before", row.frames.first())
                                .integer("frame_after", row.frames.last())
                                .integer("period_x", row.period.dx())
                                .integer("period_y", row.period.dy())
                                .integer("offset_x", row.offset.dx())
                                .integer("offset_y", row.offset.dy())
                                .number("signal", row.signal)
                                .object("sites", () -> row.sites.store(json))
                                .object("alpha", () -> json.estimate(row.alpha)))
                .texts("notes", notes);
    }

    private static ResetExposures load(SectionInput in) {
        return new ResetExposures(
                in.json()
                        .list(
                                "exposures",
                                row -> new GridRow(
                                        row.text("name"),
                                        new FrameRange(row.integer("frame_before"), row.integer("frame_after")),
                                        new Lag(row.integer("period_x"), row.integer("period_y")),
                                        new Lag(row.integer("offset_x"), row.integer("offset_y")),
                                        row.number("signal"),
                                        SiteTally.load(row.get("sites")),
                                        row.get("alpha").estimate())),
                in.json().list("notes", JsonNode::text));
    }
}
