package org.flatcorr.job.lab;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.job.Host;
import org.flatcorr.job.Job;
import org.flatcorr.job.OutputOptions;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Setting;
import org.flatcorr.report.Report;
import org.flatcorr.report.TextSummary;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Study;

/** A job that measures exposures and writes a result folder. The Java API runs it without the folder. */
public abstract class StudyJob implements Job<Result> {
    private final Study study;

    protected StudyJob(Study study) {
        this.study = study;
    }

    /** The options that name the input files. */
    public abstract List<Option<?>> inputs();

    /** The options that say how to measure, without those for reading files. */
    public abstract List<Option<?>> choices();

    /** Opens the files and measures them. It tells the host each of the result's warnings. */
    protected abstract Result measure(OptionValues values, Host host);

    @Override
    public final String name() {
        return study.command();
    }

    @Override
    public final List<Option<?>> options() {
        return Stream.of(
                        inputs(),
                        List.<Option<?>>of(OutputOptions.OUT, OutputOptions.OVERWRITE),
                        choices(),
                        List.<Option<?>>of(AnalysisOptions.THREADS),
                        ReadOptions.ALL)
                .flatMap(List::stream)
                .toList();
    }

    @Override
    public final Result run(OptionValues values, Host host) {
        Path out = values.get(OutputOptions.OUT);
        boolean overwrite = values.get(OutputOptions.OVERWRITE);
        ResultFolder.checkWritable(out, overwrite);
        Result result = analyse(values, host);
        ResultFolder.write(result, out, overwrite, Report.html(result), host);
        return result;
    }

    /** Does the work, and writes nothing. */
    public final Result analyse(OptionValues values, Host host) {
        Result result = measure(values, host);
        Provenance provenance = result.provenance().with(study.setting());
        for (Setting setting : values.asSettings(ReadOptions.ALL)) {
            provenance = provenance.with(setting);
        }
        return result.withProvenance(provenance);
    }

    @Override
    public String describe(Result result) {
        return TextSummary.of(result);
    }
}
