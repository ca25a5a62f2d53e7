package org.flatcorr.measure.correlate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Workers;
import org.flatcorr.model.Kernel;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.stats.Estimate;

/**
 * Measures any C_abcd over a region. One mask and one level per exposure serve all frames, and nothing is clipped, so
 * the result is bilinear in the two intervals: it is antisymmetric, additive and symmetric under their exchange, to
 * rounding.
 */
public final class CorrelationMeasurement {
    private static final int BANDS = 16;
    private static final int MIN_ROWS = 8;
    private static final int MAX_ROWS = 64;
    private static final int MIN_SAMPLES = 4;

    private record Band(int usable, double[] pairs, BandCorrelator.Sums flats, Optional<BandCorrelator.Sums> darks) {}

    private CorrelationMeasurement() {}

    /** The correlation; an {@link InputException} if the mask leaves no pair of pixels at some lag. */
    public static Correlation measure(Exposures exposures, CorrelationPlan plan, int threads, Progress progress) {
        int height = plan.region().height();
        int rows = Math.max(4 * plan.radius(), Math.max(MIN_ROWS, Math.min(MAX_ROWS, height / BANDS)));
        Grid grid = new Grid(new Region(0, 0, plan.region().width(), height), 1, Math.max(1, height / rows));
        List<Ramp> darks = exposures.darks().stream()
                .filter(dark -> dark.frames() >= plan.lastFrame())
                .toList();
        boolean[][] flagged = new boolean[grid.count()][];
        Band[] bands = new Band[grid.count()];
        AtomicInteger done = new AtomicInteger();
        try (Workers workers = new Workers(threads, progress)) {
            workers.forEach(grid.count(), (index, worker) -> {
                Region band = grid.cell(index);
                flagged[index] = new CommonMask(plan, progress).find(exposures, band.y(), band.height());
                progress.report("Masking", (double) done.incrementAndGet() / grid.count());
            });
            done.set(0);
            workers.forEach(grid.count(), (index, worker) -> {
                boolean[] bad = grown(flagged, grid, index, plan.region(), exposures.mask());
                BandCorrelator correlator =
                        new BandCorrelator(plan, grid.cell(index).y(), bad, progress);
                bands[index] = new Band(
                        correlator.usable(),
                        correlator.pairs(),
                        correlator.correlate(exposures.flats(), true),
                        darks.isEmpty() ? Optional.empty() : Optional.of(correlator.correlate(darks, false)));
                progress.report("Correlating", (double) done.incrementAndGet() / grid.count());
            });
        }
        List<Band> all = List.of(bands);
        return new Correlation(
                pool(all, Band::flats, plan),
                darks.isEmpty() ? Optional.empty() : Optional.of(pool(all, band -> band.darks.orElseThrow(), plan)),
                all.stream().mapToDouble(Band::usable).sum()
                        / (double) plan.region().area());
    }

    /** One band's mask: the user's, and the flagged pixels with their eight neighbours, which IPC reaches. */
    private static boolean[] grown(boolean[][] flagged, Grid grid, int index, Region region, PixelMask user) {
        Region band = grid.cell(index);
        int width = band.width();
        boolean[] bad = new boolean[flagged[index].length];
        for (int y = Math.max(0, band.y() - 1); y < Math.min(region.height(), band.yEnd() + 1); y++) {
            int owner = grid.indexAt(0, y);
            int start = (y - grid.cell(owner).y()) * width;
            int row = y - band.y();
            for (int x = 0; x < width; x++) {
                if (flagged[owner][start + x]) {
                    for (int near = Math.max(0, row - 1); near <= Math.min(band.height() - 1, row + 1); near++) {
                        Arrays.fill(
                                bad, near * width + Math.max(0, x - 1), near * width + Math.min(width, x + 2), true);
                    }
                } else if (owner == index && user.isBad(region.x() + x, region.y() + y)) {
                    bad[row * width + x] = true;
                }
            }
        }
        return bad;
    }

    private static Correlation.Part pool(
            List<Band> bands, Function<Band, BandCorrelator.Sums> kind, CorrelationPlan plan) {
        int r = plan.radius();
        List<Estimate> lags = IntStream.range(0, (2 * r + 1) * (2 * r + 1))
                .mapToObj(lag -> poolLag(bands, kind, lag, plan))
                .toList();
        double signal = bands.stream()
                        .mapToDouble(band -> band.usable * kind.apply(band).signal())
                        .sum()
                / bands.stream().mapToDouble(Band::usable).sum();
        return new Correlation.Part(
                Kernel.of(
                        r, (dx, dy) -> lags.get((dy + r) * (2 * r + 1) + dx + r).value()),
                Kernel.of(
                        r, (dx, dy) -> lags.get((dy + r) * (2 * r + 1) + dx + r).error()),
                signal);
    }

    private static Estimate poolLag(
            List<Band> bands, Function<Band, BandCorrelator.Sums> kind, int lag, CorrelationPlan plan) {
        List<double[]> samples = new ArrayList<>();
        for (Band band : bands) {
            for (double[] products : kind.apply(band).products()) {
                if (band.pairs[lag] > 0) {
                    samples.add(new double[] {products[lag] / band.pairs[lag], band.pairs[lag]});
                }
            }
        }
        if (samples.isEmpty()) {
            throw new InputException("Too few pixels are usable in frames "
                    + plan.range().first() + " to " + plan.range().last()
                    + ". If the flats saturate there, give earlier frames and a shorter range.");
        }
        double weight = samples.stream().mapToDouble(s -> s[1]).sum();
        double mean = samples.stream().mapToDouble(s -> s[0] * s[1]).sum() / weight;
        double scatter = samples.stream()
                .mapToDouble(s -> s[1] * (s[0] - mean) * (s[0] - mean))
                .sum();
        return new Estimate(
                mean, samples.size() < MIN_SAMPLES ? Double.NaN : Math.sqrt(scatter / weight / (samples.size() - 1)));
    }
}
