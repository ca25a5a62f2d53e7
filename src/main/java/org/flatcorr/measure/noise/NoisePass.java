package org.flatcorr.measure.noise;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flatcorr.base.PerWorker;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Workers;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;

/**
 * What one pass over the darks gives. Each dark is read twice: first for what the pixels of each segment share, and then
 * for each pixel without that.
 *
 * @param spectra empty if the channels are too narrow
 * @param codes empty if the stored values are not the converter's
 */
public record NoisePass(
        ReadOrder order,
        RampMoments moments,
        PixelSums pixels,
        DarkTrends trends,
        Optional<StepSpectra> spectra,
        Optional<CodeCounts> codes) {
    /** Ramps with fewer frames cannot show telegraph noise. */
    public static final int TELEGRAPH_FRAMES = TwoLevelFit.FEWEST_FRAMES;

    private static final String STAGE = "Measuring the darks";

    /** The pixels in a band of two frames, and in one of all frames: as many as stay in a core's cache. */
    private static final int LINE_BAND = 1 << 14;

    private static final int PIXEL_BAND = 1 << 13;

    public static NoisePass run(DarkSet set, Workers workers, Progress progress) {
        Geometry geometry = set.geometry();
        ReadOrder order = new ReadOrder(geometry);
        RampMoments moments = new RampMoments(set.times());
        PixelSums sums = new PixelSums(geometry.width() * geometry.height());
        DarkTrends trends = new DarkTrends(order, moments);
        Optional<SpectrumSums> spectra =
                order.hasLevels() ? Optional.of(new SpectrumSums(set, order, moments)) : Optional.empty();
        Strikes strikes = new Strikes(geometry);
        PerWorker<LineProbe> lineProbes = new PerWorker<>(() -> new LineProbe(set, order, strikes));
        PerWorker<PixelProbe> pixelProbes = new PerWorker<>(() -> new PixelProbe(set, order, moments, sums));
        List<Region> lineBands = order.bandsOfSegments(LINE_BAND);
        List<Region> pixelBands = order.bands(PIXEL_BAND);
        LineLevels lines = LineLevels.empty(set, order);
        int darks = set.darks().size();
        for (int done = 0; done < darks; done++) {
            Ramp dark = set.darks().get(done);
            progress.report(STAGE, (double) done / darks);
            strikes.clear();
            workers.forEach(
                    lineBands.size(),
                    (band, worker) -> lineProbes.of(worker).measure(dark, lineBands.get(band), lines));
            spectra.ifPresent(some -> some.add(lines, workers));
            SharedLevels shared = SharedLevels.of(lines, set, order, moments);
            trends.add(shared);
            progress.report(STAGE, (done + 0.4) / darks);
            workers.forEach(
                    pixelBands.size(),
                    (band, worker) -> pixelProbes.of(worker).measure(dark, pixelBands.get(band), shared, strikes));
        }
        workers.forEach(geometry.height(), (y, worker) -> {
            float[] offsets = new float[geometry.width()];
            order.spread(trends.offsetSums(), y, offsets);
            sums.close(y, offsets, darks);
        });
        progress.report(STAGE, 1);
        CodeCounts codes = new CodeCounts(order.channels());
        IntStream.range(0, Math.min(workers.count(), pixelBands.size()))
                .forEach(worker -> codes.add(pixelProbes.of(worker).codes()));
        return new NoisePass(
                order,
                moments,
                sums,
                trends,
                spectra.map(SpectrumSums::spectra),
                set.holdsCodes() ? Optional.of(codes) : Optional.empty());
    }
}
