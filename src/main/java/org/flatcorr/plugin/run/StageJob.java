package org.flatcorr.plugin.run;

import java.util.List;
import java.util.stream.Stream;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.job.Host;
import org.flatcorr.job.Job;
import org.flatcorr.job.command.CharacterizeJob;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.plugin.dialog.EarlierResult;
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
        return ResultActions.write(values, host, () -> {
            Result measured = CharacterizeJob.analyse(values, host);
            EarlierResult.checkSameExposures(values, measured.provenance());
            return measured.withProvenance(measured.provenance().with(EarlierResult.record(values)));
        });
    }

    @Override
    public String describe(Result result) {
        return JOB.describe(result);
    }
}
