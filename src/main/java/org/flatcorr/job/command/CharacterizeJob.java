package org.flatcorr.job.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.analysis.Characterization;
import org.flatcorr.io.read.RampFiles;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.job.Host;
import org.flatcorr.job.Job;
import org.flatcorr.job.OutputOptions;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Setting;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.report.Report;
import org.flatcorr.report.TextSummary;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.Result;

/** The main job, from files to a result folder. */
public final class CharacterizeJob implements Job<Result> {
    @Override
    public String name() {
        return "characterize";
    }

    @Override
    public String summary() {
        return "Measures gain, IPC, non-linearity and the brighter-fatter effect from flats and darks.";
    }

    @Override
    public List<Option<?>> options() {
        List<Option<?>> options = new ArrayList<>(
                List.of(ReadOptions.FLATS, ReadOptions.DARKS, OutputOptions.OUT, OutputOptions.OVERWRITE));
        options.addAll(AnalysisOptions.ALL);
        options.add(AnalysisOptions.THREADS);
        options.addAll(ReadOptions.ALL);
        return options;
    }

    @Override
    public Result run(OptionValues values, Host host) {
        values.get(ReadOptions.FLATS);
        Path out = values.get(OutputOptions.OUT);
        boolean overwrite = values.get(OutputOptions.OVERWRITE);
        ResultFolder.checkWritable(out, overwrite);
        Result result = analyse(values, host);
        ResultFolder.write(
                result,
                out,
                overwrite,
                () -> Report.html(result),
                staging -> {},
                AnalysisOptions.threads(values),
                host);
        return result;
    }

    @Override
    public String describe(Result result) {
        return TextSummary.of(result);
    }

    /** Characterizes the files that {@code values} name, and writes nothing. */
    public static Result analyse(OptionValues values, Host host) {
        try (Exposures exposures = RampFiles.openExposures(values, host.opener(), host)) {
            return analyse(exposures, values, host);
        }
    }

    /** Characterizes exposures that were opened with {@code values}, and writes nothing. */
    static Result analyse(Exposures exposures, OptionValues values, Host host) {
        return withReadSettings(Characterization.run(exposures, values, host, host::warn), values);
    }

    /** A result with the options by which its files were read among its settings. */
    static Result withReadSettings(Result result, OptionValues values) {
        Provenance provenance = result.provenance();
        for (Setting setting : values.asSettings(ReadOptions.ALL)) {
            provenance = provenance.with(setting);
        }
        return result.withProvenance(provenance);
    }
}
