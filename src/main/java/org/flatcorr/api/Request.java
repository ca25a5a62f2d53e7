package org.flatcorr.api;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Stream;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.base.InputException;
import org.flatcorr.io.read.find.ReadOptions;
import org.flatcorr.job.Host;
import org.flatcorr.job.command.CharacterizeJob;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;

/**
 * A characterization to be run. It is immutable: each method gives a new request.
 *
 * <pre>{@code
 * Results results = Request.of(flats, darks).with("grid", "32x32").run();
 * double gain = results.get("gain").value();
 * }</pre>
 */
public final class Request {
    private static final List<Option<?>> OPTIONS = Stream.of(
                    AnalysisOptions.ALL, ReadOptions.ALL, List.<Option<?>>of(AnalysisOptions.THREADS))
            .flatMap(List::stream)
            .toList();

    private final OptionValues values;

    private Request(OptionValues values) {
        this.values = values;
    }

    /** A request for these files, folders or glob patterns, with every option at its default. There may be no darks. */
    public static Request of(List<Path> flats, List<Path> darks) {
        return new Request(OptionValues.NONE
                .withText(ReadOptions.FLATS, flats.stream().map(Path::toString).toList())
                .withText(ReadOptions.DARKS, darks.stream().map(Path::toString).toList()));
    }

    /**
     * This request with one option of {@code characterize} set, as in {@code with("fit", "advanced")}. A switch takes
     * {@code "true"} or {@code "false"}.
     *
     * @throws BadInputException if there is no such option, or it does not take these values
     */
    public Request with(String name, String... texts) {
        Option<?> option = OPTIONS.stream()
                .filter(candidate ->
                        candidate.name().equals(name) || candidate.key().equals(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException("There is no option " + name + ".", null));
        if (texts.length != 1 && !option.repeats()) {
            throw new BadInputException("Option " + name + " takes one value, not " + texts.length + ".", null);
        }
        return BadInputException.from(() -> new Request(values.withText(option, List.of(texts))));
    }

    /**
     * Does the work, and writes no result. Interrupting the calling thread cancels it.
     *
     * @throws BadInputException if the files or options cannot be used
     * @throws CancellationException if the thread was interrupted
     */
    public Results run() {
        return run((stage, fraction) -> {});
    }

    /** As {@link #run()}, telling {@code progress}, from any thread, each stage and how much of it is done (0 to 1). */
    public Results run(ObjDoubleConsumer<String> progress) {
        Thread caller = Thread.currentThread();
        Host host = new Host() {
            @Override
            public void report(String stage, double fraction) {
                progress.accept(stage, fraction);
            }

            @Override
            public boolean isCancelled() {
                return caller.isInterrupted();
            }

            @Override
            public void warn(String message) {
                // The results hold every warning.
            }
        };
        try {
            return new Results(CharacterizeJob.analyse(values, host));
        } catch (InputException e) {
            // An interrupt closes the file that is being read, which looks like a bad file.
            host.checkCancelled();
            throw new BadInputException(e.getMessage(), e);
        }
    }
}
