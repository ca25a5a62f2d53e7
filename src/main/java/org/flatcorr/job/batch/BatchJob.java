package org.flatcorr.job.batch;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Version;
import org.flatcorr.io.batch.DetectorComparison;
import org.flatcorr.io.batch.DetectorTable;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.io.read.frame.ForeignOpener;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.io.waffle.WaffleConfig;
import org.flatcorr.job.Failure;
import org.flatcorr.job.Host;
import org.flatcorr.job.Job;
import org.flatcorr.job.OutputOptions;
import org.flatcorr.job.command.RunJob;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Syntax;
import org.flatcorr.result.Result;

/** Many detectors in one call. A result is stamped with its inputs and settings, so that a rerun can skip it. */
public final class BatchJob implements Job<BatchJob.BatchOutcome> {
    static final Option<Path> FILES = Option.many(
            "files",
            Syntax.file("FILE"),
            "CSV tables with a row for each detector, or solid-waffle configuration files. A table has the columns name,"
                    + " flats and darks, and may have one for any option below.");

    static final Option<Integer> INDEX = Option.of(
            "index",
            Syntax.integer(1, 1_000_000),
            "Runs only this detector, counted from 1, as one task of a job array.");

    static final Option<Boolean> OVERWRITE = Option.flag(
            OutputOptions.OVERWRITE.name(), "Runs complete detectors again, and replaces results that no batch made.");

    /** What can change a result, besides the files. */
    private static final List<Option<?>> SETTINGS = Stream.concat(
                    AnalysisOptions.ALL.stream(), ReadOptions.ALL.stream())
            .filter(option -> !option.equals(ReadOptions.MASK))
            .toList();

    /**
     * What a batch made.
     *
     * @param table the comparison's file; nothing for one task of a job array
     * @param status 0 if no detector failed, 2 if those that did had bad input, else 1
     */
    public record BatchOutcome(DetectorComparison comparison, Optional<Path> table, int status) {}

    @Override
    public String name() {
        return "batch";
    }

    @Override
    public String summary() {
        return "Characterizes many detectors and compares them. A rerun skips those that are complete.";
    }

    @Override
    public List<Option<?>> options() {
        List<Option<?>> options = new ArrayList<>(List.of(FILES, OutputOptions.OUT, INDEX, OVERWRITE));
        AnalysisOptions.ALL.stream()
                .filter(option -> !option.equals(AnalysisOptions.NAME))
                .forEach(options::add);
        options.addAll(RunJob.OVERRIDES);
        return options;
    }

    @Override
    public Optional<Option<?>> operand() {
        return Optional.of(FILES);
    }

    @Override
    public BatchOutcome run(OptionValues values, Host host) {
        Path out = values.get(OutputOptions.OUT);
        List<BatchItem> items = items(values, host);
        Optional<Integer> only = values.find(INDEX);
        if (only.orElse(1) > items.size()) {
            throw new InputException("Option index is " + only.orElseThrow() + ", but the batch has " + items.size()
                    + " detectors. Give an index from 1 to " + items.size() + ".");
        }
        DetectorComparison.checkWritable(out);
        List<DetectorComparison.Line> lines = new ArrayList<>();
        int status = 0;
        for (int index = only.orElse(1); index <= only.orElse(items.size()); index++) {
            BatchItem item = items.get(index - 1);
            Host labelled = new Labelled(host, item.name() + " (" + index + "/" + items.size() + "): ");
            try {
                lines.add(runOrSkip(index, item, values.get(OVERWRITE), labelled));
            } catch (CancellationException e) {
                throw e;
            } catch (RuntimeException | OutOfMemoryError e) {
                Failure failure = Failure.of(e);
                labelled.warn("Failed. " + failure.message());
                lines.add(DetectorComparison.Line.failed(
                        index, item.name(), item.folder().orElse(out), failure.message()));
                status = status == 1 ? 1 : failure.status();
            }
        }
        DetectorComparison comparison = new DetectorComparison(List.copyOf(lines));
        if (only.isPresent()) {
            return new BatchOutcome(comparison, Optional.empty(), status);
        }
        comparison.write(out);
        return new BatchOutcome(comparison, Optional.of(out.resolve(DetectorComparison.FILE)), status);
    }

    @Override
    public String describe(BatchOutcome outcome) {
        return outcome.comparison().text()
                + outcome.table().map(file -> "\n\nWrote " + file).orElse("");
    }

    @Override
    public int exitStatus(BatchOutcome outcome) {
        return outcome.status();
    }

    private static DetectorComparison.Line runOrSkip(int index, BatchItem item, boolean again, Host host) {
        host.checkCancelled();
        String stamp = stamp(item);
        Path folder = item.folder().orElseThrow();
        Optional<String> earlier = ResultFolder.stamp(folder);
        if (!again && earlier.equals(Optional.of(stamp)) && item.hasOtherFiles()) {
            try {
                Result result = ResultFolder.read(folder);
                host.report("Complete, so skipped", 1);
                return DetectorComparison.Line.of(
                        index, item.name(), folder, DetectorComparison.Status.SKIPPED, result);
            } catch (InputException e) {
                host.warn("Running it again. " + e.getMessage());
            }
        } else if (!again && earlier.isPresent()) {
            host.report("Its inputs, settings or outputs have changed, so it is run again", 0);
        }
        return DetectorComparison.Line.of(
                index, item.name(), folder, DetectorComparison.Status.DONE, item.run(stamp, host));
    }

    private static String stamp(BatchItem item) {
        List<String> lines = new ArrayList<>(List.of("FlatCorr " + Version.NUMBER));
        item.values().asSettings(SETTINGS).forEach(setting -> lines.add(setting.key() + ": " + setting.value()));
        lines.addAll(item.inputs());
        return String.join("\n", lines) + "\n";
    }

    private static List<BatchItem> items(OptionValues values, Host host) {
        values.get(FILES);
        List<Option<?>> columns = Stream.concat(
                        Stream.of(ReadOptions.FLATS, ReadOptions.DARKS, ReadOptions.MASK), SETTINGS.stream())
                .toList();
        List<BatchItem> items = new ArrayList<>();
        Map<String, String> owners = new HashMap<>();
        owners.put(key(values.get(OutputOptions.OUT).resolve(DetectorComparison.FILE)), "The comparison table");
        for (Path file : values.all(FILES)) {
            claim(owners, Optional.of(file), "The input " + file);
            if (DetectorTable.isTable(file)) {
                for (DetectorTable.Row row : DetectorTable.read(file, columns, host::warn)) {
                    items.add(new BatchItem.TableRow(row, values));
                    claim(owners, items.get(items.size() - 1).folder(), "The result of " + row.place());
                }
            } else {
                items.add(configuration(file, values));
                claim(owners, items.get(items.size() - 1).folder(), "The result of " + file);
            }
        }
        return items;
    }

    private static BatchItem configuration(Path file, OptionValues values) {
        AnalysisOptions.ALL.stream().filter(values::has).findFirst().ifPresent(option -> {
            throw new InputException("Option " + option.name() + " is for the rows of a table, but " + file
                    + " is a solid-waffle configuration, with settings of its own. Leave the option out.");
        });
        try {
            return new BatchItem.Configuration(WaffleConfig.read(file), values);
        } catch (InputException e) {
            return new BatchItem.Unreadable(file, e);
        }
    }

    /** Two things at one path would replace each other. */
    private static void claim(Map<String, String> owners, Optional<Path> path, String owner) {
        path.map(taken -> owners.putIfAbsent(key(taken), owner)).ifPresent(other -> {
            throw new InputException(other + " and " + Character.toLowerCase(owner.charAt(0)) + owner.substring(1)
                    + " would both be " + path.orElseThrow() + ". Give each a name of its own.");
        });
    }

    /** Letter case is no difference on some file systems. */
    private static String key(Path path) {
        return path.toAbsolutePath().normalize().toString().toLowerCase(Locale.ROOT);
    }

    /** Says which detector each message is about. */
    private record Labelled(Host host, String label) implements Host {
        @Override
        public void report(String stage, double fraction) {
            host.report(label + stage, fraction);
        }

        @Override
        public boolean isCancelled() {
            return host.isCancelled();
        }

        @Override
        public void warn(String message) {
            host.warn(label + message);
        }

        @Override
        public ForeignOpener opener() {
            return host.opener();
        }
    }
}
