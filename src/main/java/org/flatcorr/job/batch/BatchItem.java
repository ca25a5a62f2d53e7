package org.flatcorr.job.batch;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.base.InputException;
import org.flatcorr.io.batch.DetectorTable;
import org.flatcorr.io.read.find.InputListing;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.io.waffle.WaffleConfig;
import org.flatcorr.io.waffle.WaffleTables;
import org.flatcorr.job.Host;
import org.flatcorr.job.OutputOptions;
import org.flatcorr.job.command.CharacterizeJob;
import org.flatcorr.job.command.RunJob;
import org.flatcorr.option.OptionValues;
import org.flatcorr.report.Report;
import org.flatcorr.result.Result;

/** One detector of a batch: a row of a table, or a solid-waffle configuration. */
interface BatchItem {
    String name();

    /** Where its result goes; nothing if that cannot be known. */
    Optional<Path> folder();

    /** Its options, with those of the command line. */
    OptionValues values();

    /** A line for each of its input files, with its size and the time it last changed. */
    default List<String> inputs() {
        return InputListing.of(values());
    }

    /** Whether all that it writes besides the result folder is there. */
    default boolean hasOtherFiles() {
        return true;
    }

    /** Characterizes it, and writes the result with the stamp. */
    Result run(String stamp, Host host);

    /** A row, whose cells take the place of the command line's options. */
    record TableRow(DetectorTable.Row row, OptionValues common) implements BatchItem {
        @Override
        public String name() {
            return row.name();
        }

        @Override
        public Optional<Path> folder() {
            return Optional.of(common.get(OutputOptions.OUT).resolve(name()));
        }

        @Override
        public OptionValues values() {
            return common.overriddenBy(row.values());
        }

        @Override
        public Result run(String stamp, Host host) {
            Path folder = folder().orElseThrow();
            boolean replace =
                    common.get(BatchJob.OVERWRITE) || ResultFolder.stamp(folder).isPresent();
            ResultFolder.checkWritable(folder, replace);
            Result result = CharacterizeJob.analyse(values(), host);
            ResultFolder.write(result, folder, replace, Report.html(result), ResultFolder.stamping(stamp), host);
            return result;
        }
    }

    /** A configuration, which writes where {@code run} would. */
    record Configuration(WaffleConfig config, OptionValues common) implements BatchItem {
        @Override
        public String name() {
            String name = config.options().get(AnalysisOptions.NAME);
            return name.isEmpty() ? config.stem() : name;
        }

        @Override
        public Optional<Path> folder() {
            return Optional.of(config.resultFolder());
        }

        @Override
        public OptionValues values() {
            return config.options().overriddenBy(common);
        }

        @Override
        public List<String> inputs() {
            return Stream.concat(Stream.of(values()), config.visible().map(run -> run.over(values())).stream())
                    .flatMap(part -> InputListing.of(part).stream())
                    .toList();
        }

        @Override
        public boolean hasOtherFiles() {
            return new WaffleTables(config).areWritten()
                    && (config.visible().isEmpty() || Files.isDirectory(config.visibleFolder()));
        }

        @Override
        public Result run(String stamp, Host host) {
            return RunJob.run(config, common, ResultFolder.stamping(stamp), host)
                    .result();
        }
    }

    /** A configuration that cannot be read. It keeps its index, and fails in its turn. */
    record Unreadable(Path file, InputException reason) implements BatchItem {
        @Override
        public String name() {
            return file.toString();
        }

        @Override
        public Optional<Path> folder() {
            return Optional.empty();
        }

        @Override
        public OptionValues values() {
            throw reason;
        }

        @Override
        public Result run(String stamp, Host host) {
            throw reason;
        }
    }
}
