package org.flatcorr.io.batch;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.base.InputException;
import org.flatcorr.io.write.AtomicFolder;
import org.flatcorr.io.write.FolderContents;
import org.flatcorr.option.Syntax;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;
import org.flatcorr.result.Verdict;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.store.TableWriter;
import org.flatcorr.stats.Estimate;

/** The detectors of a batch side by side. */
public record DetectorComparison(List<Line> lines) {
    public static final String FILE = "comparison.csv";

    private static final FolderContents CONTENTS = FolderContents.named(FILE);
    private static final List<Quantity> SHOWN = List.of(
            Quantities.GAIN,
            Quantities.ALPHA_H,
            Quantities.ALPHA_V,
            Quantities.ALPHA_HOT,
            Quantities.BETA);

    /** What became of a detector in this call. */
    public enum Status {
        DONE,
        SKIPPED,
        FAILED
    }

    /**
     * One detector, without its maps.
     *
     * @param index its place in the batch, from 1
     * @param notes the result's warnings, or why there is no result
     */
    public record Line(
            int index,
            String name,
            Path folder,
            Status status,
            int good,
            int total,
            Optional<Verdict.Kind> verdict,
            Map<Quantity, Estimate> estimates,
            List<String> notes) {
        public static Line of(int index, String name, Path folder, Status status, Result result) {
            return new Line(
                    index,
                    name,
                    folder,
                    status,
                    result.goodSuperPixels(),
                    result.grid().count(),
                    result.verdict().map(Verdict::kind),
                    result.columns().stream().collect(Collectors.toUnmodifiableMap(Column::quantity, Column::detector)),
                    result.warnings());
        }

        /** NaN for what this detector's result lacks. */
        Estimate estimate(Quantity quantity) {
            return estimates.getOrDefault(quantity, new Estimate(Double.NaN, Double.NaN));
        }

        public static Line failed(int index, String name, Path folder, String reason) {
            return new Line(index, name, folder, Status.FAILED, 0, 0, Optional.empty(), Map.of(), List.of(reason));
        }
    }

    /** Throws an {@link InputException} if the table cannot be written to the folder. */
    public static void checkWritable(Path folder) {
        AtomicFolder.checkWritable(folder, CONTENTS, true);
    }

    /** Writes every detector-wide value. Whether a result is from this call or an earlier one makes no difference. */
    public void write(Path folder) {
        List<Quantity> quantities = measured(Quantities.ALL);
        List<Quantity> withSystematic = quantities.stream()
                .filter(q -> lines.stream()
                        .anyMatch(line -> !Double.isNaN(line.estimate(q).systematic())))
                .toList();
        AtomicFolder.write(folder, CONTENTS, true, staging -> {
            try (TableWriter out = new TableWriter(staging.resolve(FILE))) {
                out.text("index,name,status,folder,good_superpixels,superpixels,verdict");
                for (Quantity quantity : quantities) {
                    out.put(',').text(quantity.key()).put(',').text(quantity.key() + "_err");
                }
                out.text(",notes");
                // After the notes, so that the columns of release 1.0.0 keep their places.
                for (Quantity quantity : withSystematic) {
                    out.put(',').text(quantity.key() + "_sys");
                }
                out.put('\n');
                for (Line line : lines) {
                    out.integer(line.index(), 0)
                            .put(',')
                            .field(line.name())
                            .text(line.status() == Status.FAILED ? ",failed," : ",ok,");
                    out.field(relative(folder, line.folder()))
                            .put(',')
                            .integer(line.good(), 0)
                            .put(',')
                            .integer(line.total(), 0);
                    out.put(',').text(line.verdict().map(Syntax::word).orElse(""));
                    for (Quantity quantity : quantities) {
                        Estimate estimate = line.estimate(quantity);
                        out.put(',').number(estimate.value()).put(',').number(estimate.error());
                    }
                    out.put(',').field(String.join(" | ", line.notes()));
                    for (Quantity quantity : withSystematic) {
                        out.put(',').number(line.estimate(quantity).systematic());
                    }
                    out.put('\n');
                }
            }
        });
    }

    /** The main quantities as aligned text, then the failures. */
    public String text() {
        // The default kernel of the ramp fit, unless a result lacks it and could not be compared.
        Quantities.KernelQuantities kernel = lines.stream()
                        .allMatch(line -> line.status() == Status.FAILED
                                || line.estimates().containsKey(Quantities.BFE.at(0, 0)))
                ? Quantities.BFE
                : Quantities.IPNL;
        List<Quantity> quantities =
                measured(Stream.concat(SHOWN.stream(), Stream.of(kernel.at(0, 0), kernel.average(1, 0))).toList());
        List<List<String>> rows = new ArrayList<>();
        rows.add(row(
                Stream.of("index", "detector", "status", "good"),
                quantities.stream().map(q -> q.key() + " [" + q.unit() + "]"),
                "verdict",
                "warnings"));
        for (Line line : lines) {
            boolean failed = line.status() == Status.FAILED;
            rows.add(row(
                    Stream.of(
                            String.valueOf(line.index()),
                            line.name(),
                            Syntax.word(line.status()),
                            failed ? "-" : line.good() + "/" + line.total()),
                    quantities.stream()
                            .map(q -> line.estimates().containsKey(q)
                                    ? line.estimates().get(q).toString()
                                    : "-"),
                    line.verdict().map(Syntax::word).orElse("-"),
                    failed ? "-" : String.valueOf(line.notes().size())));
        }
        int[] widths = IntStream.range(0, rows.get(0).size())
                .map(i ->
                        rows.stream().mapToInt(row -> row.get(i).length()).max().orElseThrow())
                .toArray();
        Stream<String> table = rows.stream()
                .map(row -> IntStream.range(0, widths.length)
                        .mapToObj(i ->
                                row.get(i) + " ".repeat(widths[i] - row.get(i).length()))
                        .collect(Collectors.joining("  "))
                        .stripTrailing());
        Stream<String> failures = lines.stream()
                .filter(line -> line.status() == Status.FAILED)
                .map(line -> line.name() + " failed: " + line.notes().get(0));
        return Stream.concat(table, failures).collect(Collectors.joining("\n"));
    }

    private static List<String> row(Stream<String> first, Stream<String> values, String... last) {
        return Stream.of(first, values, Stream.of(last)).flatMap(part -> part).toList();
    }

    private List<Quantity> measured(List<Quantity> quantities) {
        return quantities.stream()
                .filter(q -> lines.stream().anyMatch(line -> line.estimates().containsKey(q)))
                .toList();
    }

    private static String relative(Path base, Path folder) {
        Path from = base.toAbsolutePath().normalize();
        Path to = folder.toAbsolutePath().normalize();
        return (to.startsWith(from) ? from.relativize(to) : to).toString();
    }
}
