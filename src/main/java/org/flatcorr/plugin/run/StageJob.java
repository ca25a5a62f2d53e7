package org.flatcorr.plugin.run;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.job.Host;
import org.flatcorr.job.Job;
import org.flatcorr.job.OutputOptions;
import org.flatcorr.job.command.CharacterizeJob;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.plugin.dialog.EarlierResult;
import org.flatcorr.plugin.image.ImageJHost;
import org.flatcorr.report.Report;
import org.flatcorr.result.Result;

/** The shell's {@code characterize} as one link of a chain: it can follow an {@link EarlierResult}, and be one. */
public record StageJob(String summary) implements Job<Result> {
    private static final CharacterizeJob JOB = new CharacterizeJob();

    @Override
    public String name() {
        return JOB.name();
    }

    @Override
    public List<Option<?>> options() {
        return Stream.concat(JOB.options().stream(), Stream.of(EarlierResult.OPTION))
                .toList();
    }

    @Override
    public Result run(OptionValues values, Host host) {
        values.get(ReadOptions.FLATS);
        Path out = values.get(OutputOptions.OUT);
        boolean overwrite = values.get(OutputOptions.OVERWRITE);
        ResultFolder.checkWritable(out, overwrite);
        Result measured = CharacterizeJob.analyse(values, host);
        EarlierResult.checkSameExposures(values, measured.provenance());
        List<String> told = host instanceof ImageJHost imageJ ? imageJ.warnings() : List.of();
        Result result = measured.withProvenance(measured.provenance().with(EarlierResult.record(values)))
                .withWarningsFirst(told.stream()
                        .filter(warning -> !measured.warnings().contains(warning))
                        .toList());
        ResultFolder.write(result, out, overwrite, Report.html(result), host);
        return result;
    }

    @Override
    public String describe(Result result) {
        return JOB.describe(result);
    }
}
