package org.flatcorr.analysis.calibration;

import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.flatcorr.ramp.Grid;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.section.linearity.LinearityFlag;
import org.flatcorr.result.section.linearity.PixelLinearity;
import org.flatcorr.result.section.linearity.SharedCurve;
import org.flatcorr.stats.Spread;

/** Gives each pixel the curve that {@code linearity} measured for it. */
final class PerPixelResponse implements ArrayResponse {
    /** The pixels along each side of the sample. */
    private static final int SAMPLE = 64;

    /**
     * A polynomial spans at least this share of the typical range. The powers of a much shorter one would be too large
     * to cancel in 32-bit floats.
     */
    private static final double LEAST_SPAN = 0.75;

    private final PixelLinearity linearity;
    private final Grid sample;
    private final PixelCurve shared;

    /** For the pixels of {@code region}, which are those that may have been fitted. */
    PerPixelResponse(PixelLinearity linearity, Region region) {
        this.linearity = linearity;
        sample = new Grid(region, Math.min(SAMPLE, region.width()), Math.min(SAMPLE, region.height()));
        SharedCurve curve = linearity.curve();
        double median = Spread.ofFinite(IntStream.range(0, sample.count())
                        .mapToObj(sample::cell)
                        .mapToDouble(cell -> range(cell.x(), cell.y()))
                        .toArray())
                .median();
        double zero = curve.linear(0, 0, 0, 0);
        double slope = curve.slope(0, 0, 0, 0);
        shared = PixelCurve.of(
                signal -> (curve.linear(signal, 0, 0, 0) - zero) / slope, median > 0 ? median : curve.end());
    }

    @Override
    public PixelCurve typical() {
        return shared;
    }

    @Override
    public IntFunction<PixelCurve> row(int y) {
        return x -> isMeasured(x, y) ? own(x, y) : shared;
    }

    @Override
    public boolean isMeasured(int x, int y) {
        return !linearity.has(x, y, LinearityFlag.NOT_FITTED) && range(x, y) > 0;
    }

    @Override
    public boolean sharesCurves() {
        return false;
    }

    @Override
    public Grid sample() {
        return sample;
    }

    /** A pixel's raw value at the reset; NaN if it has none. */
    double bias(int x, int y) {
        return linearity.planes().bias()[y * linearity.planes().width() + x];
    }

    private double range(int x, int y) {
        return linearity.sign() * (linearity.planes().limit()[y * linearity.planes().width() + x] - bias(x, y));
    }

    private PixelCurve own(int x, int y) {
        double bias = bias(x, y);
        int sign = linearity.sign();
        double range = range(x, y);
        return new PixelCurve(
                signal -> linearity.linearize(x, y, bias + sign * signal),
                linear -> sign * (linearity.raw(x, y, linear) - bias),
                range,
                Math.max(range, LEAST_SPAN * shared.span()));
    }
}
