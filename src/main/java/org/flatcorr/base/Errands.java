package org.flatcorr.base;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;

/** Tasks that run one after another, beside the thread that adds them. See {@link Workers#errands}. */
public final class Errands implements AutoCloseable {
    private final Executor executor;
    private final Deque<CompletableFuture<Void>> pending = new ArrayDeque<>();
    private CompletableFuture<Void> last = CompletableFuture.completedFuture(null);

    Errands(Executor executor) {
        this.executor = executor;
    }

    /** It is left out if an earlier one fails. */
    public void add(Runnable task) {
        last = last.thenRunAsync(task, executor);
        pending.add(last);
    }

    /** Waits for the oldest task that was not yet waited for, and throws what that threw. */
    public void awaitOldest() {
        try {
            pending.remove().join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** Waits for the rest, so that none outlives the files that it reads. */
    @Override
    public void close() {
        last.exceptionally(failure -> null).join();
    }
}
