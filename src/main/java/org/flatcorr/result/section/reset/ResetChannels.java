package org.flatcorr.result.section.reset;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flatcorr.result.Result;
import org.flatcorr.result.Section;
import org.flatcorr.result.SectionKind;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.display.Page;
import org.flatcorr.result.store.JsonNode;
import org.flatcorr.result.store.JsonOutput;
import org.flatcorr.result.store.SectionInput;
import org.flatcorr.result.store.SectionOutput;
import org.flatcorr.stats.Estimate;

/**
 * The couplings by output channel, counted from 0. A slow amplifier leaves some of a pixel's signal in the one that it
 * reads next, so the sign of the odd part along the fast axis shows which way a channel is read.
 *
 * @param even the shares in channels 0, 2, …
 * @param odd those in the others, which most arrays read the opposite way
 * @param fastOdd each channel's {@link ResetQuantities#FAST_ODD}, in %
 */
public record ResetChannels(ShareSet even, ShareSet odd, List<Estimate> fastOdd) implements Section {
    public static final SectionKind<ResetChannels> KIND = new SectionKind<>(
            ResetChannels.class, "reset_channels", List.of(), ResetChannels::load, (combined, parts) -> combined);

    @Override
    public SectionKind<ResetChannels> kind() {
        return KIND;
    }

    @Override
    public void show(Result result, Page page) {
        page.heading("Couplings by channel direction").paragraph("Channels 0, 2, …");
        even.showKernel(page);
        page.paragraph("Channels 1, 3, …");
        odd.showKernel(page);
        page.charts(charts(result));
    }

    @Override
    public List<Chart> charts(Result result) {
        return List.of(new Chart(
                "Asymmetry of each channel",
                "The share up the fast axis less that down it. A slow amplifier adds to the pixel that is read next.",
                "Output channel",
                "Odd part (%)",
                List.of(series("even channels", 0, Chart.BLUE), series("odd channels", 1, Chart.ORANGE))));
    }

    private Chart.Series series(String label, int parity, int colour) {
        int[] channels = IntStream.range(0, fastOdd.size())
                .filter(channel -> channel % 2 == parity)
                .toArray();
        return Chart.Series.of(
                label,
                Chart.Style.POINTS,
                colour,
                Arrays.stream(channels).asDoubleStream().toArray(),
                Arrays.stream(channels)
                        .mapToDouble(channel -> fastOdd.get(channel).value())
                        .toArray(),
                Arrays.stream(channels)
                        .mapToDouble(channel -> fastOdd.get(channel).error())
                        .toArray());
    }

    @Override
    public void store(SectionOutput out) throws IOException {
        JsonOutput json = out.json();
        even.store(json, "even");
        odd.store(json, "odd");
        json.objects("fast_odd", fastOdd, json::estimate);
    }

    private static ResetChannels load(SectionInput in) {
        JsonNode json = in.json();
        return new ResetChannels(
                ShareSet.load(json.get("even")),
                ShareSet.load(json.get("odd")),
                json.list("fast_odd", JsonNode::estimate));
    }
}
