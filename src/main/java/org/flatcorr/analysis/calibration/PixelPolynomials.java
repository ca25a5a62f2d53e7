package org.flatcorr.analysis.calibration;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Grid;

/**
 * Every pixel's curve as a polynomial of one order in 32-bit floats. A higher order follows a curve better until its
 * coefficients underflow or cancel, so each is tried as a pipeline would evaluate it. Reference pixels get the identity.
 * Any number of threads may use it.
 */
public final class PixelPolynomials {
    /**
     * How far the polynomials are from their curves: the largest relative error over the measured range.
     *
     * @param typical the median over the sampled pixels
     * @param worst the largest among them
     */
    public record Misfit(double typical, double worst) {}

    /**
     * One row of the array.
     *
     * @param coefficients from the constant up, and then by column
     */
    public record PolynomialRow(float[][] coefficients, PixelCurve[] curves) {}

    /** A pixel of the sample, and its curve's L at even steps of S. */
    private record TrialPixel(PixelCurve curve, double level, double[] linear) {}

    /** No higher order is taken once this is reached. It is far below the error of any gain. */
    private static final double TOLERANCE = 2e-5;

    /** Nor unless it divides the misfit by this. Each order adds an image to the file, and is wilder past its range. */
    private static final double WORTH = 1.25;

    /** The order is judged by the pixel that this share of the others beat. */
    private static final double JUDGED = 0.9;

    private static final int POINTS = 64;
    private static final int MOST_TRIED = 256;

    private final ArrayResponse response;
    private final PixelBias levels;
    private final PolynomialForm form;
    private final Geometry geometry;
    private final int order;
    private final PowerSeriesFit fit;
    private final Misfit misfit;
    private final Map<PixelCurve, double[]> fitted = new ConcurrentHashMap<>();

    /** Chooses the order. */
    public PixelPolynomials(ArrayResponse response, PixelBias levels, PolynomialForm form, Geometry geometry) {
        this.response = response;
        this.levels = levels;
        this.form = form;
        this.geometry = geometry;
        int count = response.sample().count();
        // An odd stride does not keep to a few columns of a grid whose side is a power of two.
        List<TrialPixel> tried = pixels(count / MOST_TRIED | 1).toList();
        double[] byOrder = IntStream.rangeClosed(2, form.highestOrder())
                .mapToDouble(n -> misfits(tried.stream(), n)[(int) (JUDGED * tried.size())])
                .toArray();
        double enough = Math.max(TOLERANCE, WORTH * Arrays.stream(byOrder).min().orElseThrow());
        order = IntStream.rangeClosed(2, form.highestOrder())
                .filter(n -> byOrder[n - 2] <= enough)
                .findFirst()
                .orElseThrow();
        fit = new PowerSeriesFit(order);
        double[] all = misfits(pixels(1), order);
        misfit = new Misfit(all[all.length / 2], all[all.length - 1]);
    }

    public int order() {
        return order;
    }

    public Misfit misfit() {
        return misfit;
    }

    /** Whether both the curve and the reset level are the pixel's own or its super-pixel's. */
    public boolean isMeasured(int x, int y) {
        return response.isMeasured(x, y) && levels.isKnown(x, y);
    }

    public PolynomialRow row(int y) {
        PolynomialRow row = new PolynomialRow(new float[order + 1][geometry.width()], new PixelCurve[geometry.width()]);
        IntFunction<PixelCurve> curves = response.row(y);
        double[] scratch = new double[order + 1];
        float[] stored = new float[order + 1];
        double[] powers = scratch;
        for (int x = 0; x < geometry.width(); x++) {
            PixelCurve curve = geometry.active().contains(x, y) ? curves.apply(x) : PixelCurve.IDENTITY;
            if (x == 0 || !curve.equals(row.curves[x - 1])) {
                powers = response.sharesCurves()
                        ? fitted.computeIfAbsent(curve, shared -> form.fit(fit, shared))
                        : form.fit(fit, curve);
            }
            row.curves[x] = curve;
            form.store(powers, levels.at(x, y), levels.sign(), scratch, stored);
            for (int n = 0; n <= order; n++) {
                row.coefficients[n][x] = stored[n];
            }
        }
        return row;
    }

    /** The central pixel of every so many cells of the sample. */
    private Stream<TrialPixel> pixels(int stride) {
        Grid sample = response.sample();
        return IntStream.iterate(0, i -> i < sample.count(), i -> i + stride)
                .mapToObj(sample::cell)
                .map(cell -> pixel(cell.x() + cell.width() / 2, cell.y() + cell.height() / 2));
    }

    private TrialPixel pixel(int x, int y) {
        PixelCurve curve = response.row(y).apply(x);
        double[] linear = new double[POINTS];
        Arrays.setAll(linear, k -> curve.linear().applyAsDouble(signal(curve, k)));
        return new TrialPixel(curve, levels.at(x, y), linear);
    }

    /** Each pixel's largest relative error, rising. It is infinite where the coefficients overflow. */
    private double[] misfits(Stream<TrialPixel> pixels, int trial) {
        PowerSeriesFit trialFit = new PowerSeriesFit(trial);
        float[] stored = new float[trial + 1];
        return pixels.mapToDouble(pixel -> {
                    form.store(
                            form.fit(trialFit, pixel.curve), pixel.level, levels.sign(), new double[trial + 1], stored);
                    return IntStream.range(0, POINTS)
                            .mapToDouble(k -> form.error(
                                    stored,
                                    pixel.curve,
                                    pixel.level,
                                    levels.sign(),
                                    signal(pixel.curve, k),
                                    pixel.linear[k]))
                            .map(error -> Double.isNaN(error) ? Double.POSITIVE_INFINITY : Math.abs(error))
                            .max()
                            .orElseThrow();
                })
                .sorted()
                .toArray();
    }

    private static double signal(PixelCurve curve, int point) {
        return curve.signalMax() * (point + 1) / POINTS;
    }
}
