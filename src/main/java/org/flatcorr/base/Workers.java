package org.flatcorr.base;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** A fixed set of threads that share out numbered tasks. Tasks write to their own slots, so order never matters. */
public final class Workers implements AutoCloseable {
    /** One numbered task. */
    @FunctionalInterface
    public interface Task {
        /** Does task {@code index}; {@code worker}, below {@link Workers#count()}, picks a thread's scratch space. */
        void run(int index, int worker);
    }

    private final int count;
    private final Progress progress;
    private final ExecutorService pool;

    public Workers(int count, Progress progress) {
        this.count = count;
        this.progress = progress;
        this.pool = Executors.newCachedThreadPool(task -> {
            Thread thread = new Thread(task, "flatcorr-worker");
            thread.setDaemon(true);
            // Tasks hand their failures to the caller. Only an idle thread can die, when it finds the heap full.
            thread.setUncaughtExceptionHandler((dying, failure) -> {});
            return thread;
        });
    }

    public int count() {
        return count;
    }

    /** Runs tasks 0 to {@code tasks - 1} and waits. The first failure, or a cancellation, stops the rest. */
    public void forEach(int tasks, Task task) {
        AtomicInteger next = new AtomicInteger();
        FirstFailure failure = new FirstFailure();
        IntConsumer drain = worker -> {
            try {
                for (int i = next.getAndIncrement(); i < tasks && failure.thrown == null; i = next.getAndIncrement()) {
                    progress.checkCancelled();
                    task.run(i, worker);
                }
            } catch (RuntimeException | Error e) {
                failure.note(e);
            }
        };
        CompletableFuture<?>[] others = IntStream.range(1, Math.min(count, tasks))
                .mapToObj(worker -> CompletableFuture.runAsync(() -> drain.accept(worker), pool))
                .toArray(CompletableFuture<?>[]::new);
        drain.accept(0);
        try {
            CompletableFuture.allOf(others).join();
        } catch (CompletionException e) {
            failure.note(e.getCause());
        }
        rethrow(failure.thrown);
    }

    /** The heap may be full when a failure is noted, and the first use of an atomic reference takes memory. */
    private static final class FirstFailure {
        private volatile Throwable thrown;

        synchronized void note(Throwable failure) {
            if (thrown == null) {
                thrown = failure;
            }
        }
    }

    /** Throws what a task threw, if that is not null. */
    static void rethrow(Throwable failure) {
        if (failure instanceof RuntimeException e) {
            throw e;
        }
        if (failure instanceof Error e) {
            throw e;
        }
    }

    /** A new queue of tasks. With a single worker, each is done as it is added. */
    public Errands errands() {
        return new Errands(count == 1 ? Runnable::run : pool);
    }

    @Override
    public void close() {
        pool.shutdown();
    }
}
