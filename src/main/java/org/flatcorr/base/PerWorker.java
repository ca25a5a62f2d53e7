package org.flatcorr.base;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** Scratch space of which each of the {@link Workers} has its own, made when it is first needed. */
public final class PerWorker<T> {
    private final Map<Integer, T> made = new ConcurrentHashMap<>();
    private final Supplier<T> maker;

    public PerWorker(Supplier<T> maker) {
        this.maker = maker;
    }

    public T of(int worker) {
        return made.computeIfAbsent(worker, key -> maker.get());
    }
}
