package org.flatcorr.result.section.noise;

import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.flatcorr.result.Result;
import org.flatcorr.result.Section;
import org.flatcorr.result.SectionKind;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.display.Page;
import org.flatcorr.result.store.JsonNode;
import org.flatcorr.result.store.SectionInput;
import org.flatcorr.result.store.SectionOutput;
import org.flatcorr.result.store.TableWriter;
import org.flatcorr.stats.Estimate;

/** The widths of the codes that the darks reach, for each channel's converter. */
public record CodeWidths(List<ChannelCodes> channels) implements Section {
    private static final String FILE = "code_widths.csv";

    public static final SectionKind<CodeWidths> KIND =
            new SectionKind<>(CodeWidths.class, "converters", List.of(FILE), CodeWidths::load, (all, parts) -> all);

    /** The plot shows this many codes. */
    private static final int SHOWN = 128;

    /**
     * One converter.
     *
     * @param scatter the rms of its true widths, in %
     * @param codes as stored, rising
     * @param widths in DN
     */
    public record ChannelCodes(Estimate scatter, int[] codes, double[] widths, double[] errors) {}

    @Override
    public SectionKind<CodeWidths> kind() {
        return KIND;
    }

    @Override
    public void store(SectionOutput out) throws IOException {
        out.json()
                .text("file", FILE)
                .objects("scatter", channels, one -> out.json().estimate(one.scatter()));
        try (TableWriter table = out.table(FILE)) {
            table.text("channel,code,width,error\n");
            for (int channel = 0; channel < channels.size(); channel++) {
                ChannelCodes one = channels.get(channel);
                for (int i = 0; i < one.codes().length; i++) {
                    table.integer(channel, 0)
                            .put(',')
                            .integer(one.codes()[i], 0)
                            .put(',');
                    table.number(one.widths()[i])
                            .put(',')
                            .number(one.errors()[i])
                            .put('\n');
                }
            }
        }
    }

    private static CodeWidths load(SectionInput in) throws IOException {
        List<Estimate> scatters = in.json().list("scatter", JsonNode::estimate);
        Map<Integer, List<CSVRecord>> rows;
        try (CSVParser table = in.table(FILE)) {
            rows = table.stream().collect(Collectors.groupingBy(row -> Integer.valueOf(row.get("channel"))));
        }
        return new CodeWidths(IntStream.range(0, scatters.size())
                .mapToObj(channel -> {
                    List<CSVRecord> own = rows.getOrDefault(channel, List.of());
                    return new ChannelCodes(
                            scatters.get(channel),
                            own.stream()
                                    .mapToInt(row -> Integer.parseInt(row.get("code")))
                                    .toArray(),
                            numbers(own, "width"),
                            numbers(own, "error"));
                })
                .toList());
    }

    private static double[] numbers(List<CSVRecord> rows, String column) {
        return rows.stream()
                .mapToDouble(row -> Double.parseDouble(row.get(column)))
                .toArray();
    }

    @Override
    public void show(Result result, Page page) {
        page.heading("The converters")
                .note(FILE + " has the widths of "
                        + channels.stream().mapToInt(one -> one.codes().length).sum()
                        + " codes. Darks reach only those near the bias.")
                .charts(charts(result));
    }

    @Override
    public List<Chart> charts(Result result) {
        int channel = IntStream.range(0, channels.size())
                .boxed()
                .max(Comparator.comparingInt(c -> channels.get(c).codes().length))
                .orElseThrow();
        ChannelCodes one = channels.get(channel);
        int from = Math.max(0, (one.codes().length - SHOWN) / 2);
        int to = Math.min(one.codes().length, from + SHOWN);
        Chart widths = new Chart(
                "Code widths of channel " + channel,
                "Each code's count over the smooth count about it.",
                "code (DN)",
                "width (DN)",
                List.of(Chart.Series.of(
                        "codes",
                        Chart.Style.POINTS,
                        Chart.INK,
                        Arrays.stream(one.codes(), from, to).asDoubleStream().toArray(),
                        Arrays.copyOfRange(one.widths(), from, to),
                        Arrays.copyOfRange(one.errors(), from, to))));
        Chart scatters = new Chart(
                "Scatter of the code widths",
                "Without the noise of the counts.",
                "channel",
                "% rms",
                List.of(Chart.Series.of(
                        "converters",
                        Chart.Style.POINTS,
                        Chart.INK,
                        IntStream.range(0, channels.size()).asDoubleStream().toArray(),
                        channels.stream().mapToDouble(c -> c.scatter().value()).toArray(),
                        channels.stream().mapToDouble(c -> c.scatter().error()).toArray())));
        return channels.size() > 1 ? List.of(widths, scatters) : List.of(widths);
    }
}
