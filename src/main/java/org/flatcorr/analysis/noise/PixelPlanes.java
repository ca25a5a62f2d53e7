package org.flatcorr.analysis.noise;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.base.Workers;
import org.flatcorr.fit.noise.Variances;
import org.flatcorr.measure.noise.DarkSet;
import org.flatcorr.measure.noise.NoisePass;
import org.flatcorr.measure.noise.PixelSums;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.result.section.noise.PixelNoise;
import org.flatcorr.result.store.PixelImage;

/**
 * The images of {@code noise.fits}. The root of a variance from few samples is too low on average, so each noise is
 * divided by {@link Variances#meanRoot} for the samples that its pixel has.
 *
 * @param readVariances of each channel's ordinary pixels, in DN²
 * @param cdsVariances likewise
 */
record PixelPlanes(PixelNoise section, List<ValueTally> readVariances, List<ValueTally> cdsVariances) {
    /** The rows that a thread takes at once. */
    private static final int ROWS = 64;

    static PixelPlanes of(
            NoisePass pass,
            DarkSet set,
            PixelFlags flags,
            PixelVariances variances,
            NoiseUnits known,
            Workers workers) {
        int width = set.geometry().width();
        int height = set.geometry().height();
        String unit = known.unit();
        PixelImage bias = blank(PixelNoise.BIAS, "DN", "Bias, as stored", set);
        PixelImage reset = blank(PixelNoise.RESET_NOISE, unit, "Reset noise", set);
        PixelImage read = blank(PixelNoise.READ_NOISE, unit, "White noise of one read", set);
        PixelImage cds = blank(PixelNoise.CDS_NOISE, unit, "CDS noise", set);
        PixelImage total = blank(PixelNoise.TOTAL_NOISE, unit, "Total noise of a ramp", set);
        PixelImage dark = blank(
                PixelNoise.DARK_CURRENT, unit + (known.frameTime().isPresent() ? "/s" : "/frame"), "Dark current", set);
        PixelImage codes = new PixelImage(PixelNoise.FLAGS, "", "Flags", true, width, new float[width * height]);
        double[] betweenDarks = scales(set, known, count -> count - 1);
        double[] withinRamps =
                scales(set, known, count -> count * pass.moments().degrees());
        double ofRate = known.perDn() / known.frameTime().orElse(1.0);
        int sign = set.polarity() == Polarity.ASCENDING ? 1 : -1;
        PixelSums sums = pass.pixels();
        int channels = pass.order().channels();
        int bands = (height + ROWS - 1) / ROWS;
        List<List<ValueTally>> reads =
                Stream.generate(() -> tallies(channels)).limit(bands).toList();
        List<List<ValueTally>> steps =
                Stream.generate(() -> tallies(channels)).limit(bands).toList();
        workers.forEach(bands, (band, worker) -> {
            for (int y = band * ROWS; y < Math.min(height, (band + 1) * ROWS); y++) {
                for (int x = 0, pixel = y * width; x < width; x++, pixel++) {
                    int channel = pass.order().channel(x, y);
                    PixelVariances.OnePixel own = variances.at(x, y);
                    // A stuck pixel lacks even what the others share, so taking that out would give it noise.
                    double moves = sums.moved(pixel) ? 1 : 0;
                    bias.values()[pixel] = (float) (sign * own.bias());
                    reset.values()[pixel] = root(own.reset(), betweenDarks[sums.firsts(pixel)]);
                    read.values()[pixel] = root(own.read(), moves * withinRamps[sums.clean(pixel)]);
                    cds.values()[pixel] = root(own.cds(), moves * withinRamps[sums.clean(pixel)]);
                    total.values()[pixel] = root(own.total(), moves * betweenDarks[sums.clean(pixel)]);
                    dark.values()[pixel] = (float) (ofRate * sums.rate(pixel));
                    codes.values()[pixel] = flags.at(pixel);
                    if (flags.at(pixel) == 0) {
                        reads.get(band).get(channel).add(own.read());
                        steps.get(band).get(channel).add(own.cds());
                    }
                }
            }
        });
        return new PixelPlanes(
                new PixelNoise(List.of(bias, reset, read, cds, total, dark, codes)), sum(reads), sum(steps));
    }

    private static PixelImage blank(String key, String unit, String description, DarkSet set) {
        int width = set.geometry().width();
        return new PixelImage(
                key,
                unit,
                description,
                false,
                width,
                new float[width * set.geometry().height()]);
    }

    /** By the number of darks that a pixel has, the factor on the root of its variance. */
    private static double[] scales(DarkSet set, NoiseUnits known, IntToDoubleFunction degrees) {
        return IntStream.rangeClosed(0, set.darks().size())
                .mapToDouble(degrees)
                .map(some -> some > 0 ? known.perDn() / Variances.meanRoot(some) : Double.NaN)
                .toArray();
    }

    private static float root(double variance, double scale) {
        return (float) (scale * Math.sqrt(Math.max(0, variance)));
    }

    private static List<ValueTally> tallies(int count) {
        return Stream.generate(ValueTally::new).limit(count).toList();
    }

    private static List<ValueTally> sum(List<List<ValueTally>> bands) {
        List<ValueTally> sum = tallies(bands.get(0).size());
        for (List<ValueTally> band : bands) {
            IntStream.range(0, sum.size()).forEach(channel -> sum.get(channel).add(band.get(channel)));
        }
        return sum;
    }
}
