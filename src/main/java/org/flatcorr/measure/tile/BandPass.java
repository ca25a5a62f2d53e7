package org.flatcorr.measure.tile;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.flatcorr.base.PerWorker;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Workers;
import org.flatcorr.ramp.Region;

/**
 * One pass over bands of rows, for the measurements that a {@link Pass} cannot serve.
 *
 * <p>A {@link Pass} is the fast road: it reads each frame once for all its probes. In return it rounds the values to
 * 16 bits, cuts the array at the edges of tiles and output channels, and fixes beforehand which frames are read. Here a
 * probe reads for itself. It sees the values unrounded, may look past the edge of its band, and may choose what to read
 * next from what it has found.
 */
public final class BandPass {
    private BandPass() {}

    /**
     * Shares the bands out among the workers, reporting progress as {@code stage}.
     *
     * @param newProbe called once for each thread that takes part
     * @return the findings, in the order of {@code bands}
     */
    public static <T> List<T> run(
            String stage, List<Region> bands, Supplier<BandProbe<T>> newProbe, Workers workers, Progress progress) {
        PerWorker<BandProbe<T>> probes = new PerWorker<>(newProbe);
        AtomicReferenceArray<T> findings = new AtomicReferenceArray<>(bands.size());
        AtomicInteger done = new AtomicInteger();
        workers.forEach(bands.size(), (band, worker) -> {
            findings.set(band, probes.of(worker).measure(bands.get(band)));
            progress.report(stage, (double) done.incrementAndGet() / bands.size());
        });
        return IntStream.range(0, bands.size()).mapToObj(findings::get).toList();
    }
}
