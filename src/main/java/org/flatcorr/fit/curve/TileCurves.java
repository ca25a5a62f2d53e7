package org.flatcorr.fit.curve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.flatcorr.fit.tiles.TileSelection;
import org.flatcorr.measure.survey.Saturation;
import org.flatcorr.measure.tile.Rejection;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.result.Column;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.section.MeanRamp;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Vectors;

/** The polynomial through each good tile's mean ramp, and its errors. */
public final class TileCurves {
    /** The noise of a tile's mean step, in DN. It is mostly that of the reference level, and seldom more than this. */
    private static final double STEP_NOISE = 2;

    private final TileSelection selection;
    private final CurveFitter fitter;
    private final double[][] steps;
    private final RampCurve[] curves;

    private TileCurves(TileSelection selection, CurveFitter fitter, double[][] steps, RampCurve[] curves) {
        this.selection = selection;
        this.fitter = fitter;
        this.steps = steps;
        this.curves = curves;
    }

    /**
     * Fits the good tiles; {@code steps} has those of the fitter's frames for each. See {@link #selection} for what is
     * left.
     */
    public static TileCurves fit(TileSelection selection, CurveFitter fitter, double[][] steps) {
        RampCurve[] curves = new RampCurve[steps.length];
        for (int tile : selection.good()) {
            curves[tile] = fitter.fit(steps[tile]);
        }
        return new TileCurves(
                selection.without(Rejection.NO_SOLUTION, tile -> !(curves[tile].rate() > 0)), fitter, steps, curves);
    }

    /** The tiles that the averages are taken over: at first, all whose curve rises. */
    public TileSelection selection() {
        return selection;
    }

    /** The same curves, averaged over fewer tiles. */
    public TileCurves over(TileSelection narrower) {
        return new TileCurves(narrower, fitter, steps, curves);
    }

    /** The selection without the tiles that are in shadow, or whose ramp has flattened out. */
    public static TileSelection lit(TileSelection selection, ReadPattern pattern, double[][] steps) {
        return selection
                .withoutShadows(tile -> earlyRate(pattern, steps[tile]))
                .without(Rejection.SATURATED, tile -> saturates(pattern, steps[tile]));
    }

    /** Whether a mean ramp has stalled by its last step. */
    public static boolean saturates(ReadPattern pattern, double[] steps) {
        int last = pattern.frames() - 1;
        double expected = earlyRate(pattern, steps) * (pattern.time(last + 1) - pattern.time(last));
        return steps[last - 1] < Saturation.limit(expected, STEP_NOISE);
    }

    private static double earlyRate(ReadPattern pattern, double[] steps) {
        int early = Math.max(1, (pattern.frames() - 1) / 4);
        return Arrays.stream(steps, 0, early).sum() / (pattern.time(early + 1) - pattern.time(1));
    }

    public RampCurve of(int tile) {
        return curves[tile];
    }

    /** The curve through the detector's mean ramp. */
    public RampCurve pooled() {
        return fitter.fit(selection.mean(steps));
    }

    /**
     * A column for the rate (n = 1), in DN per frame, or for {@link RampCurve#coefficient} n.
     *
     * @param shot the variance in DN² that the mean ramp of a typical tile gains per frame time
     */
    public Column column(int n, double shot) {
        int[] good = selection.good();
        RampCurve pooled = pooled();
        double tileScatter = selection.mean(good, tile -> fitter.scatter(steps[tile]));
        double ofTile = fitter.variance(pooled, n, fitter.noise(shot, tileScatter));
        double ofAll = Math.max(
                ofTile / good.length,
                fitter.variance(pooled, n, fitter.noise(shot / good.length, selection.mean(steps))));
        IntToDoubleFunction value = tile -> n == 1 ? curves[tile].rate() : curves[tile].coefficient(n);
        double[] errors = selection.map(tile -> n == 1 ? 1 : Math.pow(pooled.rate() / curves[tile].rate(), n));
        for (int superPixel = 0; superPixel < errors.length; superPixel++) {
            errors[superPixel] *= Math.sqrt(Math.max(ofAll, ofTile / selection.good(superPixel).length));
        }
        return new Column(
                n == 1 ? Quantities.CHARGE_PER_FRAME : Quantities.nonLinearity(n),
                new Estimate(selection.mean(good, value), Math.sqrt(ofAll)),
                selection.map(value),
                errors);
    }

    /** The columns of the non-linearity polynomial, and of the signal up to which it holds. */
    public List<Column> polynomial(double shot) {
        List<Column> columns = new ArrayList<>();
        for (int n = 2; n <= fitter.order(); n++) {
            columns.add(column(n, shot));
        }
        columns.add(signalMax());
        return columns;
    }

    public Column signalMax() {
        ReadPattern pattern = fitter.pattern();
        return selection.column(Quantities.SIGNAL_MAX, tile -> curves[tile].signal(pattern, pattern.frames() - 1));
    }

    /** The mean of a tile's signals, counted from the fitter's first frame, less its curve. */
    public double intercept(int tile) {
        return intercept(curves[tile], steps[tile]);
    }

    /**
     * The mean ramp over frames that include the fitter's.
     *
     * @param shown the pattern of those frames, timed from the reset
     * @param skipped how many of them come before the fitter's
     */
    public MeanRamp meanRamp(int firstFrame, ReadPattern shown, double[][] shownSteps, int skipped) {
        double[][] signals = new double[shownSteps.length][];
        for (int tile : selection.good()) {
            signals[tile] = Vectors.runningSum(shownSteps[tile]);
        }
        double[] signal = selection.mean(signals);
        RampCurve curve = pooled();
        double offset = signal[skipped] + intercept(curve, selection.mean(steps));
        double[] times = new double[signal.length];
        double[] fitted = new double[signal.length];
        double[][] superPixels = new double[selection.superPixels()][signal.length];
        for (int frame = 0; frame < signal.length; frame++) {
            int f = frame;
            times[frame] = shown.time(frame + 1);
            fitted[frame] = offset + curve.signal(shown, frame);
            double[] map = selection.map(tile -> signals[tile][f]);
            for (int superPixel = 0; superPixel < map.length; superPixel++) {
                superPixels[superPixel][frame] = map[superPixel];
            }
        }
        return new MeanRamp(firstFrame, times, signal, fitted, superPixels);
    }

    private double intercept(RampCurve curve, double[] ownSteps) {
        double[] signals = Vectors.runningSum(ownSteps);
        double sum = 0;
        for (int frame = 0; frame < signals.length; frame++) {
            sum += signals[frame] - curve.signal(fitter.pattern(), frame);
        }
        return sum / signals.length;
    }
}
