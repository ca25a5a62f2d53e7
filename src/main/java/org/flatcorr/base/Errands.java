package org.flatcorr.base;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Executor;

/**
 * Tasks that run one after another, beside the thread that adds them. See {@link Workers#errands}.
 *
 * <p>A task may fail because the heap is full. So noting its end takes no memory, which a future's would.
 */
public final class Errands implements AutoCloseable {
    private final Executor executor;
    private final Deque<Runnable> waiting = new ArrayDeque<>();

    /** The tasks that are done and were not yet waited for. */
    private int done;

    private boolean running;
    private Throwable failure;

    Errands(Executor executor) {
        this.executor = executor;
    }

    /** It is left out if an earlier one fails. */
    public synchronized void add(Runnable task) {
        waiting.add(task);
        if (!running) {
            running = true;
            try {
                executor.execute(this::runAll);
            } catch (RuntimeException | Error e) {
                running = false;
                throw e;
            }
        }
    }

    /** Waits for the oldest task that was not yet waited for, and throws what that threw. */
    public synchronized void awaitOldest() {
        await(true);
        if (done == 0) {
            Workers.rethrow(failure);
        }
        done--;
    }

    /** Drops the tasks that have not begun, and waits for one that has, so that none outlives the files that it reads. */
    @Override
    public synchronized void close() {
        waiting.clear();
        await(false);
    }

    private void runAll() {
        for (Runnable task = next(); task != null; task = next()) {
            try {
                task.run();
                ended(null);
            } catch (RuntimeException | Error e) {
                ended(e);
            }
        }
    }

    /** Null if there is none, which ends the running. */
    private synchronized Runnable next() {
        Runnable task = failure == null ? waiting.poll() : null;
        running = task != null;
        notifyAll();
        return task;
    }

    private synchronized void ended(Throwable thrown) {
        failure = thrown;
        done += thrown == null ? 1 : 0;
    }

    /** Waits until no task is left to run or, if {@code oneWillDo}, until one is done. */
    private synchronized void await(boolean oneWillDo) {
        boolean interrupted = false;
        while (running && !(oneWillDo && done > 0)) {
            try {
                wait();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
