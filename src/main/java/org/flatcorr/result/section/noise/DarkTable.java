package org.flatcorr.result.section.noise;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.result.Result;
import org.flatcorr.result.Section;
import org.flatcorr.result.SectionKind;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.display.Page;
import org.flatcorr.result.store.JsonNode;
import org.flatcorr.result.store.SectionInput;
import org.flatcorr.result.store.SectionOutput;

/**
 * The darks that were used, one by one, and their mean ramp. All is less the reference pixels, except the offsets.
 *
 * @param rates in DN per frame time, hot pixels aside
 * @param offsets each first frame's level above the mean of all, in DN
 * @param times of the frames since the reset, in frame times
 * @param meanRamp in DN above the first frame
 */
public record DarkTable(List<String> names, double[] rates, double[] offsets, double[] times, double[] meanRamp)
        implements Section {
    public static final SectionKind<DarkTable> KIND =
            new SectionKind<>(DarkTable.class, "darks_used", List.of(), DarkTable::load, (all, parts) -> all);

    @Override
    public SectionKind<DarkTable> kind() {
        return KIND;
    }

    @Override
    public void store(SectionOutput out) throws IOException {
        out.json()
                .texts("names", names)
                .numbers("rates", rates)
                .numbers("offsets", offsets)
                .numbers("times", times)
                .numbers("mean_ramp", meanRamp);
    }

    private static DarkTable load(SectionInput in) {
        JsonNode json = in.json();
        return new DarkTable(
                json.list("names", JsonNode::text),
                json.numbers("rates"),
                json.numbers("offsets"),
                json.numbers("times"),
                json.numbers("mean_ramp"));
    }

    @Override
    public void show(Result result, Page page) {
        page.heading("The darks").charts(charts(result));
    }

    @Override
    public List<Chart> charts(Result result) {
        double[] numbers =
                IntStream.rangeClosed(1, rates.length).asDoubleStream().toArray();
        return List.of(
                new Chart(
                        "Mean dark ramp",
                        "Less the reference pixels. Settling and persistence bend it.",
                        "frame times since the reset",
                        "DN",
                        List.of(Chart.Series.of("all darks", Chart.Style.POINTS, Chart.INK, times, meanRamp))),
                new Chart(
                        "Dark current of each dark",
                        "A leak of light, persistence or a change of temperature shows here.",
                        "dark, in the order given",
                        "DN/frame",
                        List.of(Chart.Series.of("darks", Chart.Style.POINTS, Chart.INK, numbers, rates))));
    }
}
