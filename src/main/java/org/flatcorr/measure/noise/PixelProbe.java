package org.flatcorr.measure.noise;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.flatcorr.measure.tile.StripReader;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.stats.Spread;

/** Adds one dark to the {@link PixelSums}, a band at a time. Plain loops serve most pixels, and {@link RoughRamp} the rest. */
final class PixelProbe {
    /** A ramp is looked at closely if its variance about its line is this many times the typical one. */
    private static final double ROUGH = 2;

    /** Short ramps scatter more by chance, so it must also be this many σ of a χ² above that. */
    private static final double ROUGH_SIGMAS = 2.75;

    /** The codes are counted in about this many values of each dark at most, in pairs of rows that are spread evenly. */
    private static final long COUNTED = 1 << 25;

    /** The typical values come from this many pixels of the band. */
    private static final int SAMPLE = 101;

    private final DarkSet set;
    private final ReadOrder order;
    private final RampMoments moments;
    private final PixelSums sums;
    private final CodeCounts codes;
    private final boolean countsCodes;
    private final int countedEvery;
    private final double roughRatio;
    private final RoughRamp rough;
    private final StripReader reader = StripReader.maskingLimits();
    private final int width;

    /** The band's values, by row, frame and column. They become the rises above the first frame and the segment's level. */
    private float[][][] rows = new float[0][][];

    private RowFit[] rowFits = new RowFit[0];
    private float[] strip = new float[0];
    private final float[] shared;
    private final float[] origin;
    private final float[] centre;
    private final float[] previous;
    private final float[] ramp;
    private final int[] struck;

    /** The fit of a line to each pixel of a row. */
    private record RowFit(float[] slopes, float[] squares, float[] products, float[] scatters, float[] peaks) {
        RowFit(int width) {
            this(new float[width], new float[width], new float[width], new float[width], new float[width]);
        }
    }

    PixelProbe(DarkSet set, ReadOrder order, RampMoments moments, PixelSums sums) {
        this.set = set;
        this.order = order;
        this.moments = moments;
        this.sums = sums;
        codes = new CodeCounts(order.channels());
        countsCodes = set.holdsCodes();
        countedEvery = (int) ((set.geometry().whole().area() * set.frames().count() - 1) / COUNTED + 1);
        double ninth = 2.0 / (9 * (set.steps() - 1));
        roughRatio = Math.max(ROUGH, Math.pow(1 + ROUGH_SIGMAS * Math.sqrt(ninth) / (1 - ninth), 3));
        rough = new RoughRamp(moments, set.quantum(), sums);
        width = set.geometry().width();
        shared = new float[width];
        origin = new float[width];
        centre = new float[width];
        struck = new int[width];
        previous = new float[width];
        ramp = new float[set.frames().count()];
    }

    CodeCounts codes() {
        return codes;
    }

    void measure(Ramp dark, Region band, SharedLevels levels, Strikes strikes) {
        read(dark, band);
        RowFit[] fits = Arrays.copyOf(rowFits, band.height());
        for (int row = 0; row < fits.length; row++) {
            if (countsCodes && (band.y() + row) / 2 % countedEvery == 0) {
                codes.add(rows[row], band.y() + row, order);
            }
            takeFirstFrame(rows[row], band.y() + row, levels);
            fit(rows[row], band.y() + row, levels, fits[row]);
        }
        double variance = Math.max(
                moments.whiteVariance(typical(fits, RowFit::squares), 0),
                Math.pow(set.quantum(), 2) * moments.rounding());
        // The median of a χ² lies below its mean, by Wilson and Hilferty's formula.
        variance /= Math.pow(1 - 2 / (9 * moments.degrees()), 3);
        float scatterLimit = (float) (roughRatio * typical(fits, RowFit::scatters));
        float peakLimit = (float) (RoughRamp.JUMP * Math.sqrt(variance));
        for (int row = 0; row < fits.length; row++) {
            RowFit fit = fits[row];
            order.spread(levels.rates(), band.y() + row, shared);
            strikes.beside(band.y() + row, struck);
            for (int x = 0, pixel = (band.y() + row) * width; x < width; x++, pixel++) {
                boolean plain =
                        fit.scatters[x] <= scatterLimit && fit.peaks[x] <= peakLimit && struck[x] == Strikes.NONE;
                if (plain) {
                    sums.addRate(pixel, fit.slopes[x] + shared[x], 1);
                }
                if (plain || rough.add(pixel, ramp(rows[row], x), shared[x], variance, struck[x])) {
                    sums.addClean(pixel, fit.slopes[x] + shared[x], fit.squares[x], fit.products[x]);
                }
            }
        }
    }

    private void read(Ramp dark, Region band) {
        if (rows.length < band.height()) {
            rows = new float[band.height()][ramp.length][width];
            rowFits =
                    Stream.generate(() -> new RowFit(width)).limit(rows.length).toArray(RowFit[]::new);
            strip = new float[(int) band.area()];
        }
        for (int frame = 0; frame < ramp.length; frame++) {
            reader.read(dark, set.frames().first() + frame, band, strip);
            for (int row = 0; row < band.height(); row++) {
                System.arraycopy(strip, row * width, rows[row][frame], 0, width);
            }
        }
    }

    private void takeFirstFrame(float[][] row, int y, SharedLevels levels) {
        order.spread(levels.offsets(), y, shared);
        for (int x = 0, pixel = y * width; x < width; x++, pixel++) {
            sums.addFirst(pixel, row[0][x] - shared[x]);
            for (int frame = 1; !sums.moved(pixel) && frame < row.length; frame++) {
                if (Math.abs(row[frame][x] - row[frame - 1][x]) > 0) {
                    sums.setMoved(pixel);
                }
            }
        }
    }

    private void fit(float[][] row, int y, SharedLevels levels, RowFit fit) {
        for (float[] sum : List.of(centre, previous, fit.slopes, fit.squares, fit.products, fit.scatters, fit.peaks)) {
            Arrays.fill(sum, 0);
        }
        // An undefined first frame must not cost the others.
        for (int x = 0; x < width; x++) {
            origin[x] = Float.isNaN(row[0][x]) ? row[1][x] : row[0][x];
        }
        double meanTime = 0;
        for (int frame = 0; frame < row.length; frame++) {
            order.spread(levels.rises()[frame], y, shared);
            lower(row[frame], origin, shared);
            addScaled(fit.slopes, row[frame], (float) moments.slopeWeight(frame));
            addScaled(centre, row[frame], 1f / row.length);
            meanTime += moments.time(frame) / row.length;
        }
        for (int frame = 0; frame < row.length; frame++) {
            addScatter(fit.scatters, row[frame], centre, fit.slopes, (float) (moments.time(frame) - meanTime));
            if (frame > 0) {
                residualSteps(shared, row[frame], row[frame - 1], fit.slopes, (float) moments.duration(frame - 1));
                addProducts(fit.squares, shared, shared);
                addProducts(fit.products, shared, previous);
                raise(fit.peaks, shared, (float) (1 / Math.sqrt(moments.whiteOfStep(frame - 1))));
                System.arraycopy(shared, 0, previous, 0, width);
            }
        }
    }

    private float[] ramp(float[][] row, int x) {
        for (int frame = 0; frame < ramp.length; frame++) {
            ramp[frame] = row[frame][x];
        }
        return ramp;
    }

    private double typical(RowFit[] fits, Function<RowFit, float[]> values) {
        long all = (long) fits.length * width;
        double[] sample = new double[(int) Math.min(SAMPLE, all)];
        for (int i = 0; i < sample.length; i++) {
            long pick = (2 * i + 1) * all / (2L * sample.length);
            sample[i] = values.apply(fits[(int) (pick / width)])[(int) (pick % width)];
        }
        return Spread.ofFinite(sample).median();
    }

    // The compiler turns loops as small as these into vector instructions.

    private static void lower(float[] values, float[] origin, float[] level) {
        for (int x = 0; x < values.length; x++) {
            values[x] = values[x] - origin[x] - level[x];
        }
    }

    private static void addScaled(float[] sums, float[] values, float factor) {
        for (int x = 0; x < sums.length; x++) {
            sums[x] += factor * values[x];
        }
    }

    private static void addScatter(float[] sums, float[] values, float[] centre, float[] slopes, float time) {
        for (int x = 0; x < sums.length; x++) {
            float residual = values[x] - centre[x] - slopes[x] * time;
            sums[x] += residual * residual;
        }
    }

    private static void residualSteps(float[] out, float[] values, float[] before, float[] slopes, float duration) {
        for (int x = 0; x < out.length; x++) {
            out[x] = values[x] - before[x] - slopes[x] * duration;
        }
    }

    private static void addProducts(float[] sums, float[] one, float[] other) {
        for (int x = 0; x < sums.length; x++) {
            sums[x] += one[x] * other[x];
        }
    }

    private static void raise(float[] peaks, float[] values, float factor) {
        for (int x = 0; x < peaks.length; x++) {
            peaks[x] = Math.max(peaks[x], factor * values[x]);
        }
    }
}
