package org.flatcorr.base;

import java.util.concurrent.CancellationException;

/** Where long work reports how far it is, and learns that it should stop. Called from any thread. */
public interface Progress {
    /** Reports nothing and never cancels. */
    Progress SILENT = (stage, fraction) -> {};

    /** Says that {@code fraction} (0 to 1) of {@code stage} is done. */
    void report(String stage, double fraction);

    default boolean isCancelled() {
        return false;
    }

    /** Throws {@link CancellationException} if the user has cancelled. Long work calls this many times a second. */
    default void checkCancelled() {
        if (isCancelled()) {
            throw new CancellationException("Cancelled");
        }
    }
}
