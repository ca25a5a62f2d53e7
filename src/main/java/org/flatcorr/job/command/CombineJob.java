package org.flatcorr.job.command;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.flatcorr.analysis.combine.Combination;
import org.flatcorr.base.InputException;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.job.Host;
import org.flatcorr.job.Job;
import org.flatcorr.job.OutputOptions;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Syntax;
import org.flatcorr.report.Report;
import org.flatcorr.report.TextSummary;
import org.flatcorr.result.Parts;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Study;

/** Several result folders of one detector, made into one. */
public final class CombineJob implements Job<Result> {
    static final Option<Path> RESULTS = Option.many(
            "results", Syntax.folder("RESULT"), "Two or more result folders of one detector, from different flats.");

    @Override
    public String name() {
        return "combine";
    }

    @Override
    public String summary() {
        return "Combines results of one detector, weighted by their errors, and warns if they disagree.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(RESULTS, OutputOptions.OUT, OutputOptions.OVERWRITE);
    }

    @Override
    public Optional<Option<?>> operand() {
        return Optional.of(RESULTS);
    }

    @Override
    public Result run(OptionValues values, Host host) {
        Path out = values.get(OutputOptions.OUT);
        List<Path> folders = values.all(RESULTS);
        if (folders.size() < 2) {
            throw new InputException(
                    "Combining needs two or more result folders, but got " + folders.size() + ". Give the others too.");
        }
        List<Parts.Named> parts = new ArrayList<>();
        for (Path folder : folders) {
            host.report("Reading the results", (double) parts.size() / folders.size());
            host.checkCancelled();
            parts.add(new Parts.Named(folder.toString(), ResultFolder.read(folder, Study.CHARACTERIZE)));
            if (isSame(
                    Files.isDirectory(folder) ? folder : folder.toAbsolutePath().getParent(), out)) {
                throw new InputException("The output folder " + out
                        + " is one of the results to combine, which would be lost. Choose another.");
            }
        }
        ResultFolder.checkWritable(out, values.get(OutputOptions.OVERWRITE));
        Result result = Combination.of(parts);
        result.warnings().forEach(host::warn);
        ResultFolder.write(result, out, values.get(OutputOptions.OVERWRITE), Report.html(result), host);
        return result;
    }

    @Override
    public String describe(Result result) {
        return TextSummary.of(result);
    }

    private static boolean isSame(Path folder, Path out) {
        try {
            return Files.exists(out) && Files.isSameFile(folder, out);
        } catch (IOException e) {
            throw new UncheckedIOException("Could not examine " + out + ": " + e.getMessage(), e);
        }
    }
}
