package org.flatcorr.result.section.hot;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.flatcorr.base.Text;
import org.flatcorr.result.Result;
import org.flatcorr.result.Section;
import org.flatcorr.result.SectionKind;
import org.flatcorr.result.Wording;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.display.Page;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.store.JsonNode;
import org.flatcorr.result.store.JsonOutput;
import org.flatcorr.result.store.SectionInput;
import org.flatcorr.result.store.SectionOutput;
import org.flatcorr.stats.Estimate;

/**
 * The hot pixels of the darks, and their IPC against signal. The detector's values and maps are among the result's
 * columns.
 *
 * @param frames the frames that were sampled, from 1; each pixel has a reading for each
 * @param trend a point for each of those frames; none if there are too few pixels
 */
public record HotPixels(List<Integer> frames, List<HotPixel> pixels, List<TrendPoint> trend) implements Section {
    public static final SectionKind<HotPixels> KIND = new SectionKind<>(
            HotPixels.class, "hot_pixels", List.of(HotPixelTable.FILE), HotPixels::load, CombinedHotPixels::addTo);

    /**
     * The hot pixels together at one frame.
     *
     * @param signal their median signal, in DN
     * @param alpha their IPC, in %
     */
    public record TrendPoint(int frame, double signal, Estimate alpha) {}

    @Override
    public SectionKind<HotPixels> kind() {
        return KIND;
    }

    @Override
    public void show(Result result, Page page) {
        page.heading("Hot pixels")
                .note(Wording.count(pixels.size(), "hot pixel") + " in the darks passed the selection. Their"
                        + " IPC needs no correlation, so it checks that of the flats.")
                .table(
                        List.of("IPC (%)", "Hot pixels", "Flats", "Difference"),
                        List.of(
                                compared(result, "Nearest neighbours", Quantities.ALPHA_HOT, Quantities.ALPHA),
                                compared(result, "Diagonals", Quantities.ALPHA_D_HOT, Quantities.ALPHA_D)))
                .charts(charts(result));
    }

    /** The darks and the flats are independent, so their errors add in quadrature. */
    private static List<String> compared(Result result, String name, Quantity fromDarks, Quantity fromFlats) {
        Estimate hot = Wording.estimate(result, fromDarks);
        Estimate flats = Wording.estimate(result, fromFlats);
        Estimate difference = new Estimate(hot.value() - flats.value(), Math.hypot(hot.error(), flats.error()));
        double sigma = Math.abs(difference.pull(0));
        return List.of(
                name,
                Wording.printed(hot),
                Wording.printed(flats),
                Wording.printed(difference) + (Double.isFinite(sigma) ? Text.format(" (%.1fσ)", sigma) : ""));
    }

    /** The hot pixels' IPC against their signal, beside the IPC of the flats. */
    @Override
    public List<Chart> charts(Result result) {
        Chart.Series measured = Chart.Series.of(
                "Hot pixels",
                Chart.Style.POINTS,
                Chart.INK,
                trend.stream().mapToDouble(TrendPoint::signal).toArray(),
                trend.stream().mapToDouble(point -> point.alpha().value()).toArray(),
                trend.stream().mapToDouble(point -> point.alpha().error()).toArray());
        if (measured.x().length == 0) {
            return List.of();
        }
        Estimate flats = Wording.estimate(result, Quantities.ALPHA);
        Chart.Series level = Chart.Series.of(
                "Flats",
                Chart.Style.LINE,
                Chart.BLUE,
                new double[] {0, Arrays.stream(measured.x()).max().orElseThrow()},
                new double[] {flats.value(), flats.value()},
                new double[] {flats.error(), flats.error()});
        return List.of(new Chart(
                "IPC from hot pixels",
                "A point for each sampled frame of the darks. The points share their pixels.",
                "Median signal of the hot pixels (DN)",
                "IPC (%)",
                List.of(level, measured)));
    }

    @Override
    public void store(SectionOutput out) throws IOException {
        JsonOutput json = out.json().integer("count", pixels.size()).integers("frames", frames);
        json.objects(
                "trend",
                trend,
                point -> json.integer("frame", point.frame())
                        .number("signal", point.signal())
                        .estimate(point.alpha()));
        HotPixelTable.write(this, out);
    }

    private static HotPixels load(SectionInput in) throws IOException {
        JsonNode json = in.json();
        List<Integer> frames = json.list("frames", JsonNode::integer);
        List<TrendPoint> trend = json.list(
                "trend", point -> new TrendPoint(point.integer("frame"), point.number("signal"), point.estimate()));
        return new HotPixels(frames, HotPixelTable.read(in, frames, json.integer("count")), trend);
    }
}
