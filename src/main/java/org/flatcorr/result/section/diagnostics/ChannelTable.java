package org.flatcorr.result.section.diagnostics;


import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.base.Text;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;
import org.flatcorr.result.Wording;
import org.flatcorr.result.display.Page;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Study;
import org.flatcorr.result.store.JsonOutput;
import org.flatcorr.stats.Estimate;

/**
 * The chief maps of a characterization, averaged over each output channel, and the channels that stand out. It needs
 * only the maps and the geometry, so old and combined results have it too. Channels count from 1, in the order of the
 * files' pixels.
 */
public final class ChannelTable {
    /** The chance that a uniform detector draws any note. */
    private static final double FALSE_ALARM = 0.002;

    /** The strips line up with the channels if each lies in one by this share. */
    private static final double LINED_UP = 0.9;

    /** A channel's number, the pixels along the fast axis that the grid covers of it, and its share of each strip. */
    private record CoveredChannel(int number, int start, int end, double[] shares) {}

    /** One quantity, and what the search found in it. */
    private record SearchedMap(Column column, StripProfile strips, OutlyingChannels.ChannelFindings found) {}

    private final Result result;
    private final boolean alongX;
    private final Grid grid;
    private final List<CoveredChannel> outputs;
    private final List<SearchedMap> maps = new ArrayList<>();

    private ChannelTable(Result result) {
        this.result = result;
        Geometry geometry = result.provenance().geometry();
        alongX = geometry.fastAxis() == Geometry.Axis.X;
        grid = result.grid();
        outputs = outputs(geometry);
        List<Column> columns = Stream.of(
                        Quantities.GAIN,
                        Quantities.ALPHA_H,
                        Quantities.ALPHA_V,
                        Quantities.BETA,
                        Wording.kernelCentre(result),
                        Quantities.READ_NOISE)
                .flatMap(quantity -> result.find(quantity).stream())
                .filter(column -> Arrays.stream(column.values()).anyMatch(Double::isFinite))
                .toList();
        List<double[]> shares = outputs.stream().map(CoveredChannel::shares).toList();
        for (Column column : columns) {
            StripProfile strips = StripProfile.of(column, grid, geometry.fastAxis());
            maps.add(new SearchedMap(
                    column, strips, new OutlyingChannels(strips, shares).run(FALSE_ALARM / (2 * columns.size()))));
        }
    }

    /** Empty unless the result is a characterization whose maps cover several channels. */
    public static Optional<ChannelTable> of(Result result) {
        boolean wanted = result.provenance().study() == Study.CHARACTERIZE
                && result.provenance().geometry().channels() > 1;
        return wanted
                ? Optional.of(new ChannelTable(result))
                        .filter(table -> table.outputs.size() > 1 && !table.maps.isEmpty())
                : Optional.empty();
    }

    /** A sentence for each channel that stands out in a quantity, and one if the channels scatter. */
    public List<String> notes() {
        List<String> notes = new ArrayList<>();
        for (SearchedMap map : maps) {
            map.found.outliers().forEach(outlier -> notes.add(note(map.column, outlier)));
        }
        String scatters = maps.stream()
                .filter(map -> map.found.scatter() > 0)
                .map(map -> "in " + map.column.quantity().key() + " by " + size(map.column, map.found.scatter()))
                .collect(Collectors.joining(", "));
        if (!scatters.isEmpty()) {
            notes.add("The output channels differ by more than noise and a smooth trend: " + scatters + " (rms).");
        }
        return notes;
    }

    public void show(Page page) {
        page.heading("Output channels");
        List<String> notes = notes();
        if (notes.isEmpty()) {
            page.paragraph(
                    strips() < 3
                            ? "The grid is too coarse to tell whether a channel stands out."
                            : "No channel stands out from the others and from a smooth trend.");
        }
        notes.forEach(page::paragraph);
        page.note("Means of the maps, with errors for comparing the channels with each other."
                + (linesUp()
                        ? ""
                        : " The super-pixels do not line up with the channels, so a row holds some of its neighbours'"
                                + " pixels. A grid with a multiple of "
                                + result.provenance().geometry().channels() + (alongX ? " columns" : " rows")
                                + " over the whole array keeps them apart."));
        page.table(
                Stream.concat(
                                Stream.of("Channel", alongX ? "x" : "y"),
                                maps.stream().map(map -> Wording.heading(map.column.quantity())))
                        .toList(),
                rows().stream().map(this::cells).toList());
    }

    /** Writes the members that {@code summary.json} has for the channels. */
    public void store(JsonOutput json) throws IOException {
        json.texts("notes", notes());
        json.objects("rows", rows(), row -> {
            json.integers("channels", row.stream().map(CoveredChannel::number).toList());
            for (SearchedMap map : maps) {
                json.object(
                        map.column.quantity().key(),
                        () -> json.estimate(mean(map.strips, row)).flag("stands_out", standsOut(map, row)));
            }
        });
    }

    private String note(Column column, OutlyingChannels.OddChannel outlier) {
        List<CoveredChannel> named = outlier.channels().stream().map(outputs::get).toList();
        Estimate offset = outlier.offset();
        return Text.format(
                "%s %s (%s = %s) stands out: its %s is %s%s %s the trend of the others (%.1f sigma).",
                named.size() == 1 ? "Output channel" : "One of the output channels",
                numbers(named),
                alongX ? "x" : "y",
                pixels(named),
                column.quantity().key(),
                named.size() == 1 ? "" : "about ",
                size(column, Math.abs(offset.value())),
                offset.value() > 0 ? "above" : "below",
                Math.abs(offset.pull(0)));
    }

    /** A difference in the quantity's unit; of the gain, as a share of it. */
    private static String size(Column column, double difference) {
        return column.quantity().equals(Quantities.GAIN)
                ? Text.format("%.2g%%", 100 * difference / column.detector().value())
                : Text.format("%.2g %s", difference, column.quantity().unit().replace("%", "percentage points"));
    }

    private List<String> cells(List<CoveredChannel> row) {
        return Stream.concat(
                        Stream.of(numbers(row), pixels(row)),
                        maps.stream()
                                .map(map -> Wording.printed(mean(map.strips, row))
                                        + (standsOut(map, row) ? ", stands out" : "")))
                .toList();
    }

    private boolean standsOut(SearchedMap map, List<CoveredChannel> row) {
        return map.found.outliers().stream()
                .flatMap(outlier -> outlier.channels().stream())
                .map(outputs::get)
                .anyMatch(row::contains);
    }

    /** The channels, with those together whose middles lie in one strip. */
    private List<List<CoveredChannel>> rows() {
        return List.copyOf(outputs.stream()
                .collect(Collectors.groupingBy(this::middleStrip, TreeMap::new, Collectors.toList()))
                .values());
    }

    private int middleStrip(CoveredChannel output) {
        int middle = (output.start + output.end) / 2;
        return alongX
                ? grid.column(grid.indexAt(middle, grid.region().y()))
                : grid.row(grid.indexAt(grid.region().x(), middle));
    }

    /** The mean of the strips, each by the super-pixels' worth that it has in these channels. */
    private static Estimate mean(StripProfile strips, List<CoveredChannel> channels) {
        double sum = 0;
        double variance = 0;
        double total = 0;
        for (int s = 0; s < strips.counts().length; s++) {
            double weight = 0;
            for (CoveredChannel channel : channels) {
                weight += channel.shares[s] * strips.counts()[s];
            }
            if (weight > 0) {
                sum += weight * strips.means()[s];
                variance += Math.pow(weight * strips.errors()[s], 2);
                total += weight;
            }
        }
        return new Estimate(sum / total, Math.sqrt(variance) / total);
    }

    private boolean linesUp() {
        return IntStream.range(0, strips())
                .allMatch(s -> outputs.stream().anyMatch(output -> output.shares[s] >= LINED_UP));
    }

    /** The channels of which the grid covers more than a sliver: half of the channel, or half of a strip. */
    private List<CoveredChannel> outputs(Geometry geometry) {
        List<Integer> edges = new ArrayList<>(geometry.channelStarts());
        edges.add(0, 0);
        edges.add(alongX ? geometry.width() : geometry.height());
        Region covered = grid.region().intersect(geometry.active());
        List<CoveredChannel> found = new ArrayList<>();
        for (int c = 0; c < geometry.channels(); c++) {
            int start = Math.max(edges.get(c), start(covered));
            int end = Math.min(edges.get(c + 1), end(covered));
            double[] shares = IntStream.range(0, strips())
                    .mapToObj(s -> grid.cell(alongX ? s : s * grid.columns()))
                    .mapToDouble(cell -> overlap(cell, start, end)
                            / Math.max(1.0, overlap(cell, start(covered), end(covered))))
                    .toArray();
            if (2 * (end - start) >= edges.get(c + 1) - edges.get(c)
                    || Arrays.stream(shares).sum() >= 0.5) {
                found.add(new CoveredChannel(c + 1, start, end, shares));
            }
        }
        return found;
    }

    private int overlap(Region cell, int from, int to) {
        return Math.max(0, Math.min(to, end(cell)) - Math.max(from, start(cell)));
    }

    private int start(Region region) {
        return alongX ? region.x() : region.y();
    }

    private int end(Region region) {
        return alongX ? region.xEnd() : region.yEnd();
    }

    private int strips() {
        return alongX ? grid.columns() : grid.rows();
    }

    private static String numbers(List<CoveredChannel> run) {
        return run.get(0).number + (run.size() > 1 ? " to " + run.get(run.size() - 1).number : "");
    }

    private static String pixels(List<CoveredChannel> run) {
        return run.get(0).start + " to " + (run.get(run.size() - 1).end - 1);
    }
}
