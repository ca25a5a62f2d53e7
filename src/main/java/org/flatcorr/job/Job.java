package org.flatcorr.job;

import java.util.List;
import java.util.Optional;
import org.flatcorr.base.InputException;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;

/**
 * One thing that users can ask for, alike from the shell, a menu or a macro.
 *
 * @param <R> what it produces, for a host that can show more than text
 */
public interface Job<R> {
    /** The shell's name for it. */
    String name();

    /** One sentence for help. */
    String summary();

    List<Option<?>> options();

    /** The option, also in {@link #options}, whose values the shell takes without a name in front. */
    default Optional<Option<?>> operand() {
        return Optional.empty();
    }

    /** Does the work and writes its files. Bad input is an {@link InputException}. */
    R run(OptionValues values, Host host);

    /** The outcome as lines of text, for standard output or a log. */
    String describe(R outcome);

    /** The exit status for a job that ran to its end. */
    default int exitStatus(R outcome) {
        return 0;
    }
}
