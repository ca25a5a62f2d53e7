package org.flatcorr.job.command;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.base.InputException;
import org.flatcorr.io.read.InspectedFiles;
import org.flatcorr.io.read.RampFiles;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.job.Host;
import org.flatcorr.job.Job;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Syntax;

/** Shows how files are understood, before a long run depends on it. */
public final class InspectJob implements Job<InspectJob.InspectOutcome> {
    static final Option<String> FILES =
            Option.many("files", Syntax.filePattern(), "Ramps: files, folders, list files or glob patterns.");
    static final Option<Boolean> JSON = Option.flag("json", "Prints JSON in place of text.");
    static final Option<Boolean> STATISTICS =
            Option.flag("statistics", "Reads every pixel, and adds the minimum, mean and maximum of each frame in DN.");

    private static final int FORMAT_VERSION = 1;

    /** What to print, and whether every file was understood. */
    public record InspectOutcome(String text, boolean complete) {}

    @Override
    public String name() {
        return "inspect";
    }

    @Override
    public String summary() {
        return "Shows how each file is understood: layout, size, frames, times, polarity and border.";
    }

    @Override
    public List<Option<?>> options() {
        List<Option<?>> options = new ArrayList<>(List.of(FILES, JSON, STATISTICS));
        options.addAll(ReadOptions.ALL);
        options.remove(ReadOptions.MASK);
        options.add(AnalysisOptions.THREADS);
        return options;
    }

    @Override
    public Optional<Option<?>> operand() {
        return Optional.of(FILES);
    }

    @Override
    public InspectOutcome run(OptionValues values, Host host) {
        values.get(FILES);
        try (InspectedFiles survey = RampFiles.inspect(values.all(FILES), values, host.opener(), host)) {
            if (survey.ramps().isEmpty() && !values.get(JSON)) {
                throw new InputException(String.join(System.lineSeparator(), survey.refusals()));
            }
            survey.warnings().forEach(host::warn);
            survey.refusals().forEach(host::warn);
            List<RampDescription> ramps = survey.ramps().stream()
                    .map(ramp -> new RampDescription(
                            ramp, values.get(STATISTICS) ? FrameStatistics.of(ramp.ramp(), host) : List.of()))
                    .toList();
            String text = values.get(JSON)
                    ? json(ramps, survey)
                    : ramps.stream().map(RampDescription::text).collect(Collectors.joining("\n"));
            return new InspectOutcome(text, survey.refusals().isEmpty());
        }
    }

    @Override
    public String describe(InspectOutcome outcome) {
        return outcome.text();
    }

    @Override
    public int exitStatus(InspectOutcome outcome) {
        return outcome.complete() ? 0 : 2;
    }

    private static String json(List<RampDescription> ramps, InspectedFiles survey) {
        JsonArray described = new JsonArray();
        ramps.forEach(ramp -> described.add(ramp.json()));
        JsonObject all = new JsonObject();
        all.addProperty("format_version", FORMAT_VERSION);
        all.add("ramps", described);
        all.add("refused", strings(survey.refusals()));
        all.add("warnings", strings(survey.warnings()));
        return new GsonBuilder()
                .setPrettyPrinting()
                .serializeNulls()
                .disableHtmlEscaping()
                .create()
                .toJson(all);
    }

    private static JsonArray strings(List<String> texts) {
        JsonArray array = new JsonArray();
        texts.forEach(array::add);
        return array;
    }
}
