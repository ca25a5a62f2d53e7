package org.flatcorr.job;

import java.io.UncheckedIOException;
import java.util.concurrent.CancellationException;
import org.flatcorr.base.InputException;

/**
 * A failure in the words that users see.
 *
 * @param status the exit status: 2 for bad usage or input, 1 for anything else
 * @param isBug whether nothing that the user did explains it, so that a stack trace is of use
 */
public record Failure(String message, int status, boolean isBug) {
    public static Failure of(Throwable thrown) {
        if (thrown instanceof InputException) {
            return new Failure(thrown.getMessage(), 2, false);
        }
        if (thrown instanceof CancellationException) {
            return new Failure("Cancelled. No result was written.", 1, false);
        }
        if (thrown instanceof OutOfMemoryError) {
            return new Failure(
                    "Java's heap of " + (Runtime.getRuntime().maxMemory() >> 20) + " MB is too small for this job."
                            + " Give it more memory: JAVA_OPTS=-Xmx2g for the shell, or Edit > Options > Memory &"
                            + " Threads in Fiji.",
                    1,
                    false);
        }
        if (thrown instanceof UncheckedIOException) {
            return new Failure(thrown.getMessage(), 1, false);
        }
        return new Failure("Internal error: " + thrown, 1, true);
    }
}
