package org.flatcorr.result.section.noise;

import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.flatcorr.base.Text;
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
import org.flatcorr.result.store.TableWriter;
import org.flatcorr.stats.Estimate;

/**
 * The noise of each output channel, and its spectrum in the order of reading.
 *
 * @param unit of the noise: DN or e
 * @param frequencyUnit Hz, or cycles per pixel time
 * @param sameDirection whether all channels are read the same way, and not every second one backwards
 * @param logBand the variance of stripes over that in a factor e of frequency
 * @param common the spectrum that the channels share, as a one-sided density of single reads
 * @param separate the mean of the rest
 */
public record ChannelNoise(
        String unit,
        String frequencyUnit,
        boolean sameDirection,
        double logBand,
        double[] frequencies,
        double[] common,
        double[] separate,
        List<ChannelRow> channels)
        implements Section {
    private static final String FILE = "spectra.csv";

    public static final SectionKind<ChannelNoise> KIND = new SectionKind<>(
            ChannelNoise.class, "channel_noise", List.of(FILE), ChannelNoise::load, (all, parts) -> all);

    /**
     * One channel. The three kinds of 1/f noise are an rms over a whole exposure.
     *
     * @param spectrum its whole spectrum
     */
    public record ChannelRow(
            double readNoise,
            double cdsNoise,
            Estimate stripes,
            Estimate channelStripes,
            Estimate alternatingColumns,
            double[] spectrum) {}

    @Override
    public SectionKind<ChannelNoise> kind() {
        return KIND;
    }

    @Override
    public void store(SectionOutput out) throws IOException {
        JsonOutput json = out.json();
        json.text("unit", unit)
                .text("frequency_unit", frequencyUnit)
                .text("directions", sameDirection ? "same" : "alternating")
                .number("log_band", logBand)
                .numbers("frequencies", frequencies)
                .numbers("common", common)
                .numbers("separate", separate)
                .objects(
                        "channels",
                        channels,
                        row -> json.number("read_noise", row.readNoise())
                                .number("cds_noise", row.cdsNoise())
                                .object("stripes", () -> json.estimate(row.stripes()))
                                .object("channel_stripes", () -> json.estimate(row.channelStripes()))
                                .object("alternating_columns", () -> json.estimate(row.alternatingColumns()))
                                .numbers("spectrum", row.spectrum()));
        try (TableWriter table = out.table(FILE)) {
            table.text("frequency,common,separate");
            for (int channel = 0; channel < channels.size(); channel++) {
                table.text(",channel_" + channel);
            }
            for (int bin = 0; bin < frequencies.length; bin++) {
                table.put('\n')
                        .number(frequencies[bin])
                        .put(',')
                        .number(common[bin])
                        .put(',')
                        .number(separate[bin]);
                for (ChannelRow row : channels) {
                    table.put(',').number(row.spectrum()[bin]);
                }
            }
            table.put('\n');
        }
    }

    private static ChannelNoise load(SectionInput in) {
        JsonNode json = in.json();
        return new ChannelNoise(
                json.text("unit"),
                json.text("frequency_unit"),
                json.text("directions").equals("same"),
                json.number("log_band"),
                json.numbers("frequencies"),
                json.numbers("common"),
                json.numbers("separate"),
                json.list(
                        "channels",
                        row -> new ChannelRow(
                                row.number("read_noise"),
                                row.number("cds_noise"),
                                row.get("stripes").estimate(),
                                row.get("channel_stripes").estimate(),
                                row.get("alternating_columns").estimate(),
                                row.numbers("spectrum"))));
    }

    @Override
    public void show(Result result, Page page) {
        page.heading("Each channel")
                .charts(charts(result))
                .note(Text.format(
                                "Values are in %s. 1/f noise is the rms over a whole exposure; that of stripes in a factor e"
                                        + " of frequency is %.3g times smaller.",
                                unit, Math.sqrt(logBand))
                        + (channels.size() == 1
                                ? ""
                                : sameDirection
                                        ? " All channels are read in the same direction."
                                        : " Every second channel is taken to be read backwards."))
                .table(
                        List.of(
                                "Channel (from 0)",
                                "Read noise",
                                "CDS noise",
                                "Common 1/f",
                                "Own 1/f",
                                "Alternating columns"),
                        IntStream.range(0, channels.size()).mapToObj(this::row).toList());
    }

    private List<String> row(int channel) {
        ChannelRow row = channels.get(channel);
        return List.of(
                Integer.toString(channel),
                Text.format("%.4g", row.readNoise()),
                Text.format("%.4g", row.cdsNoise()),
                Wording.printed(row.stripes()),
                Wording.printed(row.channelStripes()),
                Wording.printed(row.alternatingColumns()));
    }

    @Override
    public List<Chart> charts(Result result) {
        boolean several = channels.size() > 1;
        Chart spectrum = new Chart(
                        "Noise spectrum",
                        "One-sided, of single reads in the order of reading. Below the line rate it comes from the lines'"
                                + " means, and above it from within the lines. Alternating columns peak at the highest"
                                + " frequency. " + FILE + " has each channel's.",
                        "frequency (" + frequencyUnit + ")",
                        "power (" + unit + "² per " + frequencyUnit + ")",
                        List.of(
                                Chart.Series.of(
                                        several ? "each channel's own" : "all noise",
                                        Chart.Style.LINE,
                                        Chart.BLUE,
                                        frequencies,
                                        separate),
                                Chart.Series.of(
                                        "common",
                                        Chart.Style.POINTS,
                                        Chart.ORANGE,
                                        several ? frequencies : new double[0],
                                        common)))
                .withLogAxes(true, true);
        return several ? List.of(spectrum, byChannel()) : List.of(spectrum);
    }

    private Chart byChannel() {
        return new Chart(
                "1/f noise by channel",
                "The rms over a whole exposure.",
                "channel",
                unit,
                List.of(
                        series("common", Chart.ORANGE, ChannelRow::stripes),
                        series("own", Chart.BLUE, ChannelRow::channelStripes),
                        series("alternating columns", Chart.GREY, ChannelRow::alternatingColumns)));
    }

    private Chart.Series series(String label, int colour, Function<ChannelRow, Estimate> part) {
        return Chart.Series.of(
                label,
                Chart.Style.POINTS,
                colour,
                IntStream.range(0, channels.size()).asDoubleStream().toArray(),
                channels.stream().map(part).mapToDouble(Estimate::value).toArray(),
                channels.stream().map(part).mapToDouble(Estimate::error).toArray());
    }
}
