package org.flatcorr.fit.ramp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.flatcorr.base.Text;
import org.flatcorr.fit.response.CurveLimits;
import org.flatcorr.fit.response.FlatGroup;
import org.flatcorr.fit.response.LevelScatter;
import org.flatcorr.fit.response.Response;
import org.flatcorr.fit.response.StepLayout;
import org.flatcorr.fit.tiles.TileSelection;
import org.flatcorr.measure.ramp.LevelFlats;
import org.flatcorr.measure.ramp.RampPlan;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.result.section.LampLevels;
import org.flatcorr.result.section.MeanRamp;
import org.flatcorr.stats.Vectors;

/** What the whole-ramp fit has to say of the flats' mean ramps: two sections of the result, and warnings. */
final class MeanRampFindings {
    /** We warn when flats differ from step to step by this fraction of the brightest level's step. */
    private static final double UNSTEADY = 5e-3;

    /** We warn when the curve misses a level's steps by this fraction, and significantly. */
    private static final double MISFIT = 1e-3;

    /**
     * Neither draws a warning below this many DN. The bias alone wanders so, which is a large part of a faint flat's
     * step.
     */
    private static final double BIAS_NOISE = 1;

    private final RampData data;
    private final RampSolution solution;
    private final RampCurves curves;

    MeanRampFindings(RampData data, RampSolution solution) {
        this.data = data;
        this.solution = solution;
        curves = solution.curves();
    }

    /** The brightest level's mean ramp. */
    MeanRamp meanRamp() {
        TileSelection selection = solution.selection();
        double[][] steps = data.meanSteps(selection, StepLayout.BRIGHTEST);
        double[] signal = Vectors.runningSum(selection.meanOf(tile -> steps[tile]));
        double[] fitted = selection.meanOf(tile -> fittedRamp(tile));
        double offset = (Arrays.stream(signal).sum() - Arrays.stream(fitted).sum()) / signal.length;
        ReadPattern pattern = data.plan().pattern(StepLayout.BRIGHTEST);
        double[][] superPixels = new double[selection.superPixels()][signal.length];
        double[][] ramps = Arrays.stream(steps)
                .map(own -> own == null ? null : Vectors.runningSum(own))
                .toArray(double[][]::new);
        for (int frame = 0; frame < signal.length; frame++) {
            int at = frame;
            double[] map = selection.map(tile -> ramps[tile][at]);
            for (int superPixel = 0; superPixel < map.length; superPixel++) {
                superPixels[superPixel][frame] = map[superPixel];
            }
        }
        return new MeanRamp(
                data.plan().range().first(),
                IntStream.rangeClosed(1, signal.length)
                        .mapToDouble(pattern::time)
                        .toArray(),
                signal,
                Arrays.stream(fitted).map(value -> value + offset).toArray(),
                superPixels);
    }

    /** The lamp levels, given the brightest one's charge per frame. */
    LampLevels levels(double chargePerFrame) {
        RampPlan plan = data.plan();
        List<LampLevels.LevelRow> rows = new ArrayList<>();
        for (int level = 0; level < curves.levels(); level++) {
            FlatGroup flats = flats(level);
            LevelFlats lamp = plan.levels().get(level);
            LevelScatter scatter = curves.response().scatter(level);
            double[] signal = new double[lamp.range().count() - 1];
            Arrays.setAll(
                    signal, j -> (flats.signal(curves.detector(), j + 1) + flats.signal(curves.detector(), j + 2)) / 2);
            rows.add(new LampLevels.LevelRow(
                    plan.names(level),
                    lamp.range(),
                    chargePerFrame
                            * flats.meanPace()
                            / flats(StepLayout.BRIGHTEST).meanPace(),
                    plan.comparisons().stream()
                            .flatMap(comparison -> comparison.members().stream())
                            .anyMatch(member -> lamp.flats().contains(member.flat())),
                    signal,
                    scatter.meanResiduals(),
                    // In a lone flat, noise cannot be told from a misfit.
                    lamp.flats().size() == 1
                            ? Math.hypot(scatter.betweenFlats(), scatter.misfit())
                            : scatter.betweenFlats() / Math.sqrt(lamp.flats().size())));
        }
        return new LampLevels(rows);
    }

    /**
     * The warnings.
     *
     * @param limits what the user allowed the curve to be
     * @param overruled whether the statistics showed that the flexible curve was no response
     */
    List<String> warnings(CurveLimits limits, boolean overruled) {
        List<String> warnings = new ArrayList<>();
        double unsteady = share(curves.response().scatter(StepLayout.BRIGHTEST).betweenFlats(), StepLayout.BRIGHTEST);
        if (unsteady > UNSTEADY) {
            warnings.add(Text.format(
                    "The steps of the mean ramp differ from flat to flat by %.1f%%. An unsteady lamp or bias limits"
                            + " beta, and through it the kernel's centre and sum. The errors allow for it.",
                    100 * unsteady));
        }
        IntToDoubleFunction misfit =
                level -> share(curves.response().scatter(level).misfit(), level);
        int worst = IntStream.range(0, curves.levels())
                .boxed()
                .max(Comparator.comparingDouble(misfit::applyAsDouble))
                .orElseThrow();
        if (overruled || misfit.applyAsDouble(worst) > MISFIT) {
            warnings.add(Text.format(
                            "The response curve misses the steps of the mean ramp by %.2g%%%s, and the errors were"
                                    + " widened to match. ",
                            100 * curves.response().scatter(worst).misfit() / meanStep(worst),
                            curves.levels() > 1 ? " at the lamp level of " + firstFlat(worst) : "")
                    + cause(limits, overruled));
        }
        curves.response()
                .settlingTime()
                .ifPresent(time -> warnings.add(Text.format(
                        "The first frames hold a reset anomaly of %.3g DN, which dies away in about %.1g frame times. It"
                                + " was fitted, and kept out of the response curve. If the response itself bends that"
                                + " sharply, fainter flats will show it; without them the gain and beta leave it out.",
                        flats(StepLayout.BRIGHTEST).anomaly()[0], time)));
        return warnings;
    }

    private String cause(CurveLimits limits, boolean overruled) {
        if (limits.order().isPresent()) {
            return "The polynomial of option nlpoly is too stiff for this detector. Leave that option out.";
        }
        if (overruled) {
            return "The flats' noise does not follow those wiggles, so they are no part of the response, and a polynomial"
                    + " was fitted instead. Look for a bias pattern, or an unsteady lamp, that repeats in every exposure.";
        }
        return curves.levels() > 1
                ? "The lamp levels do not share one curve, even with a drift and traps that are the same in all. The likeliest cause is a lamp that drifts differently at each level, persistence, or count-rate non-linearity. Let the lamp settle at each level, and take the faintest first."
                : "It has structure finer than the curve can follow. Look at the residuals in the report.";
    }

    /** The fitted signal of the brightest level's frames in a tile, with any reset anomaly, in DN. */
    private double[] fittedRamp(int tile) {
        FlatGroup flats = curves.flats(StepLayout.BRIGHTEST, tile);
        Response curve = curves.of(tile);
        double[] ramp = new double[flats.pattern().frames()];
        Arrays.setAll(ramp, i -> flats.signal(curve, i + 1) + flats.anomaly()[i]);
        return ramp;
    }

    private FlatGroup flats(int level) {
        return curves.flats(level, curves.detector());
    }

    /** A scatter in DN as a fraction of a level's step; 0 if it is within {@link #BIAS_NOISE}. */
    private double share(double scatter, int level) {
        return scatter > BIAS_NOISE ? scatter / meanStep(level) : 0;
    }

    private double meanStep(int level) {
        FlatGroup flats = flats(level);
        int last = flats.pattern().frames();
        return (flats.signal(curves.detector(), last) - flats.signal(curves.detector(), 1)) / (last - 1);
    }

    private String firstFlat(int level) {
        return data.plan().names(level).get(0);
    }
}
