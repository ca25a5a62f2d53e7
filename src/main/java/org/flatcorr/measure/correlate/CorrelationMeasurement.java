package org.flatcorr.measure.correlate;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Workers;
import org.flatcorr.measure.tile.BandPass;
import org.flatcorr.measure.tile.BandProbe;
import org.flatcorr.measure.tile.Role;
import org.flatcorr.measure.tile.StripReader;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Lag;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.WeightedMean;

/**
 * Measures any C_abcd (Hirata &amp; Choi 2020, eq. 12) over a region, in DN². One pass over bands of rows makes the
 * {@link CommonMask}, and a second takes the sums of the {@link BandCorrelator}. Every contrast of every band is an
 * independent sample of C_abcd, and their scatter gives the error.
 *
 * <p>One mask and one brightness per exposure serve all frames, and nothing is clipped. So the result is bilinear in
 * the two intervals: it is antisymmetric, additive and symmetric under their exchange, to rounding.
 */
public final class CorrelationMeasurement {
    /** The number of bands aimed at. With two flats, their scatter then gives an error that is good to 18%. */
    private static final int BANDS = 16;

    /** The fewest rows in a band, since each band's own mean is subtracted, which lowers its covariances. */
    private static final int MIN_ROWS = 8;

    /** The most rows aimed at. With 4096 columns, a thread's images then take about 12 MB. */
    private static final int MAX_ROWS = 64;

    /** Pairs do not cross the edge of a band. With this many rows per pixel of radius, a quarter at most are lost. */
    private static final int ROWS_PER_RADIUS = 4;

    /** With fewer samples, an error from their scatter is itself uncertain by half, and is given as NaN. */
    private static final int MIN_SAMPLES = 4;

    /** Pickup under this fraction of the error would widen that by 5% at most. */
    private static final double NEGLIGIBLE = 1.0 / 3;

    /** What one band gives; {@code pairs} is N_pair at each lag. */
    private record Band(
            int usable,
            Map<PixelFlaw, Integer> masked,
            Kernel pairs,
            BandCorrelator.Sums flats,
            Optional<BandCorrelator.Sums> darks) {}

    /** The mean product at one lag in one contrast of one band, and the number of pairs behind it. */
    private record LagSample(double covariance, double pairs) {}

    private CorrelationMeasurement() {}

    /** The correlation; an {@link InputException} if the mask leaves no pair of pixels at some lag. */
    public static Correlation measure(Exposures exposures, CorrelationPlan plan, int threads, Progress progress) {
        List<Region> regions = bands(plan);
        List<Ramp> darks = exposures.darks().stream()
                .filter(dark -> dark.frames() >= plan.lastFrame())
                .toList();
        List<Band> bands;
        try (Workers workers = new Workers(threads, progress)) {
            CommonMask mask = CommonMask.of(exposures, plan, regions, workers, progress);
            bands = BandPass.run(
                    "Correlating",
                    regions,
                    () -> probe(exposures.flats(), darks, plan, mask, progress),
                    workers,
                    progress);
        }
        Map<PixelFlaw, Double> masked = new EnumMap<>(PixelFlaw.class);
        bands.forEach(band -> band.masked.forEach((flaw, count) ->
                masked.merge(flaw, count / (double) plan.region().area(), Double::sum)));
        if (bands.stream().allMatch(band -> band.usable == 0)) {
            throw new InputException("No pixel is usable in frames "
                    + plan.range().first() + " to " + plan.range().last() + ": " + PixelFlaw.describe(masked)
                    + ". Give frames and a range in which the exposures are sound.");
        }
        Correlation.Part ofFlats = pool(bands, Role.FLAT, plan);
        Optional<Correlation.Part> ofDarks =
                darks.isEmpty() ? Optional.empty() : Optional.of(pool(bands, Role.DARK, plan));
        Optional<PeriodicNoise> pickup = PeriodicNoise.find(exposures.flats(), darks, plan, progress)
                .filter(found ->
                        !(found.variance() < NEGLIGIBLE * ofFlats.error().at(0, 0)));
        return new Correlation(ofFlats, ofDarks, masked, pickup);
    }

    private static List<Region> bands(CorrelationPlan plan) {
        int height = plan.region().height();
        int rows = Math.max(ROWS_PER_RADIUS * plan.radius(), Math.max(MIN_ROWS, Math.min(MAX_ROWS, height / BANDS)));
        Grid grid = new Grid(plan.region(), 1, Math.max(1, height / rows));
        return IntStream.range(0, grid.count()).mapToObj(grid::cell).toList();
    }

    private static BandProbe<Band> probe(
            List<Ramp> flats, List<Ramp> darks, CorrelationPlan plan, CommonMask mask, Progress progress) {
        StripReader reader = StripReader.maskingLimits();
        return band -> {
            byte[] flaws = mask.in(band);
            BandCorrelator correlator = new BandCorrelator(plan, band, flaws, reader, progress);
            return new Band(
                    correlator.usable(),
                    CommonMask.tally(flaws),
                    correlator.pairs(),
                    correlator.correlate(flats, Role.FLAT),
                    darks.isEmpty() ? Optional.empty() : Optional.of(correlator.correlate(darks, Role.DARK)));
        };
    }

    /** The mean over the bands of the flats' sums, or of the darks'. */
    private static Correlation.Part pool(List<Band> bands, Role role, CorrelationPlan plan) {
        Function<Band, BandCorrelator.Sums> kind = band -> role == Role.FLAT ? band.flats : band.darks.orElseThrow();
        Map<Lag, Estimate> lags = Lag.within(plan.radius()).stream()
                .collect(Collectors.toMap(lag -> lag, lag -> mean(samples(bands, kind, lag), plan)));
        WeightedMean byPixels =
                new WeightedMean(bands.stream().mapToDouble(Band::usable).toArray());
        BandCorrelator.Sums any = kind.apply(bands.get(0));
        DoubleSummaryStatistics signals = IntStream.range(0, any.signals().size())
                .mapToDouble(k ->
                        byPixels.value(i -> kind.apply(bands.get(i)).signals().get(k)))
                .summaryStatistics();
        return new Correlation.Part(
                Kernel.of(plan.radius(), (dx, dy) -> lags.get(new Lag(dx, dy)).value()),
                Kernel.of(plan.radius(), (dx, dy) -> lags.get(new Lag(dx, dy)).error()),
                signals.getAverage(),
                role == Role.FLAT ? (signals.getMax() - signals.getMin()) / signals.getAverage() : 0,
                IntStream.range(0, any.products().size())
                        .mapToObj(contrast -> mean(atZeroLag(bands, kind, contrast), plan))
                        .toList());
    }

    private static List<LagSample> atZeroLag(List<Band> bands, Function<Band, BandCorrelator.Sums> kind, int contrast) {
        return bands.stream()
                .filter(band -> band.usable > 0)
                .map(band ->
                        new LagSample(kind.apply(band).products().get(contrast).at(0, 0) / band.usable, band.usable))
                .toList();
    }

    private static List<LagSample> samples(List<Band> bands, Function<Band, BandCorrelator.Sums> kind, Lag lag) {
        List<LagSample> samples = new ArrayList<>();
        for (Band band : bands) {
            double pairs = band.pairs.at(lag);
            if (pairs > 0) {
                for (Kernel products : kind.apply(band).products()) {
                    samples.add(new LagSample(products.at(lag) / pairs, pairs));
                }
            }
        }
        return samples;
    }

    private static Estimate mean(List<LagSample> samples, CorrelationPlan plan) {
        if (samples.isEmpty()) {
            throw new InputException("Too few pixels are usable in frames "
                    + plan.range().first() + " to " + plan.range().last()
                    + ". If the flats saturate there, give earlier frames and a shorter range.");
        }
        Estimate mean = new WeightedMean(
                        samples.stream().mapToDouble(LagSample::pairs).toArray())
                .fromScatter(i -> samples.get(i).covariance());
        return samples.size() < MIN_SAMPLES ? new Estimate(mean.value(), Double.NaN) : mean;
    }
}
