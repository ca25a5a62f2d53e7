package org.flatcorr.api;

import java.util.List;
import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;
import org.flatcorr.base.InputException;
import org.flatcorr.io.read.frame.ForeignOpener;
import org.flatcorr.job.Host;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;

/** The program that calls the API, as the host of a job. */
final class Caller implements Host {
    private final Thread thread = Thread.currentThread();
    private final ObjDoubleConsumer<String> progress;
    private final ForeignOpener images;

    private Caller(ObjDoubleConsumer<String> progress, ForeignOpener images) {
        this.progress = progress;
        this.images = images;
    }

    /** Does some work that an interrupt of this thread cancels. Bad input becomes a {@link BadInputException}. */
    static <T> T run(ObjDoubleConsumer<String> progress, ForeignOpener images, Function<Host, T> work) {
        Host host = new Caller(progress, images);
        try {
            return work.apply(host);
        } catch (InputException e) {
            // An interrupt closes the file that is being read, which looks like a bad file.
            host.checkCancelled();
            throw new BadInputException(e.getMessage(), e);
        }
    }

    /** The {@code values} with one of the {@code options} set, by its name or its key. */
    static OptionValues with(OptionValues values, List<Option<?>> options, String name, String... texts) {
        Option<?> option = option(options, name);
        if (texts.length != 1 && !option.repeats()) {
            throw new BadInputException("Option " + name + " takes one value, not " + texts.length + ".");
        }
        return BadInputException.from(() -> values.withText(option, List.of(texts)));
    }

    static Option<?> option(List<Option<?>> options, String name) {
        return options.stream()
                .filter(candidate ->
                        candidate.name().equals(name) || candidate.key().equals(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException("There is no option " + name + "."));
    }

    @Override
    public void report(String stage, double fraction) {
        progress.accept(stage, fraction);
    }

    @Override
    public boolean isCancelled() {
        return thread.isInterrupted();
    }

    @Override
    public void warn(String message) {
        // The results hold every warning.
    }

    @Override
    public ForeignOpener opener() {
        return images;
    }
}
