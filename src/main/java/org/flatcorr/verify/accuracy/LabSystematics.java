package org.flatcorr.verify.accuracy;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.base.Text;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.option.OptionValues;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.section.Consistency;
import org.flatcorr.simulate.Simulation;
import org.flatcorr.simulate.settings.SimulationOptions;

/** What the ramp fit makes of each {@link LabEffect}, against a clean run that has the same photons. */
final class LabSystematics implements ValidationSection {
    /** The fit leaves out the last frame, in which traps that the first flat filled still take a little from the others. */
    private static final String DETECTOR =
            "frames=23 charge-per-frame=2200 beta=0.9 bfe-scale=1.385 darks=2 hxrg-noise ";

    private static final FrameRange RANGE = new FrameRange(2, 22);
    private static final List<Integer> SIDES = List.of(1536, 4096);
    private static final List<Double> FRACTIONS = List.of(1.0, 1 / 3.0);
    private static final int SMALLEST = 128;
    /** The values that must come back right, which they do within these errors or this fraction. */
    private static final List<Quantity> MENDED = List.of(Quantities.BETA, Quantities.BFE.at(0, 0));

    private static final double MENDED_SIGMAS = 3;
    private static final double MENDED_FRACTION = 0.015;

    private record Known(Map<Quantity, Double> truth, Result result) {
        double offset(Quantity quantity) {
            return result.estimate(quantity).value() - truth.get(quantity);
        }
    }

    private final Scale scale;
    private final ArrayRunner runner;

    LabSystematics(Scale scale, ArrayRunner runner) {
        this.scale = scale;
        this.runner = runner;
    }

    @Override
    public void print(Function<Run, Pooled> results, ValidationPage page) {
        SIDES.stream()
                .map(side -> (int) Math.max(
                        SMALLEST, SMALLEST * Math.round(side * Math.sqrt(Math.min(1, scale.fraction())) / SMALLEST)))
                .distinct()
                .forEach(side -> print(side, page));
    }

    private void print(int side, ValidationPage page) {
        // A row short of a square, as in Scale.size.
        String array = "size=" + side + "x" + (side - 1) + " " + DETECTOR;
        if (!runner.holds(SimulationOptions.parse(array + "flats=4"))) {
            page.paragraph("**Lab effects on " + side + "² pixels were not run.** They need JAVA_OPTS=-Xmx7g.");
            return;
        }
        page.table(
                "Lab effects on " + side + "² pixels",
                "Four flats of `" + DETECTOR.strip()
                        + "`, fitted over frames 2 to 22. A shift is from the clean run with the same photons, less any change of the truth. Target: every value within twice its total error, or a warning that names the cause. "
                        + "Where the fault can be taken out (*), `beta` and `bfe_0_0` must also be within 3σ or 1.5% of the truth. Where only Σa can show a drift (†), the shift that the result says it cannot see is allowed too, in quadrature.",
                "Effect",
                "Options",
                "`beta` shift",
                "`bfe_0_0` shift",
                "Furthest, in total errors",
                "Cause named",
                "Target");
        Map<String, Known> clean = new HashMap<>();
        for (LabEffect effect : LabEffect.values()) {
            for (double fraction : FRACTIONS) {
                row(
                        page,
                        effect,
                        fraction,
                        clean.computeIfAbsent(effect.lamps(), lamps -> run(effect, array + lamps)),
                        run(effect, array + effect.lamps() + " " + effect.words(fraction)));
            }
        }
    }

    private Known run(LabEffect effect, String words) {
        OptionValues simulation = SimulationOptions.parse(words);
        return new Known(
                Quantities.of(Simulation.of(simulation).detector()),
                runner.characterize(effect.title, simulation, OptionValues.NONE.with(AnalysisOptions.RANGE, RANGE)));
    }

    private static void row(ValidationPage page, LabEffect effect, double fraction, Known clean, Known spoilt) {
        ToDoubleFunction<Quantity> shift = quantity -> spoilt.offset(quantity) - clean.offset(quantity);
        ToDoubleFunction<Quantity> inErrors = quantity -> shift.applyAsDouble(quantity)
                / Math.hypot(
                        spoilt.result.estimate(quantity).total(),
                        effect.aim == LabEffect.Aim.OWNED_OR_UNSEEN ? unseen(spoilt.result, quantity) / 2 : 0);
        Quantity worst = Fitted.worst(Fitted.ALL, inErrors);
        boolean named = spoilt.result.warnings().stream().anyMatch(warning -> warning.contains(effect.cause));
        boolean owned = named || Math.abs(inErrors.applyAsDouble(worst)) <= 2;
        page.row(
                effect.title
                        + (effect.aim == LabEffect.Aim.MENDED
                                ? " *"
                                : effect.aim == LabEffect.Aim.OWNED_OR_UNSEEN ? " †" : ""),
                "`" + effect.words(fraction).split(" ", 2)[0] + "`",
                Text.format("%+.3f", shift.applyAsDouble(Quantities.BETA)),
                Text.format("%+.3f", shift.applyAsDouble(Quantities.BFE.at(0, 0))),
                ValidationPage.key(worst) + Text.format(" %+.1f", inErrors.applyAsDouble(worst)),
                named ? "yes" : "no",
                switch (effect.aim) {
                    case OWNED, OWNED_OR_UNSEEN -> page.target(owned);
                    case MENDED ->
                        page.target(owned && MENDED.stream().allMatch(quantity -> isRight(spoilt, quantity)));
                    case INVISIBLE -> "none: cannot be seen";
                });
    }

    private static boolean isRight(Known run, Quantity quantity) {
        return Math.abs(run.offset(quantity))
                <= Math.max(
                        MENDED_SIGMAS * run.result.estimate(quantity).error(),
                        MENDED_FRACTION * Math.abs(run.truth.get(quantity)));
    }

    private static double unseen(Result result, Quantity quantity) {
        return result.section(Consistency.KIND)
                .map(Consistency::unseenDrift)
                .map(drift -> quantity.equals(Quantities.BETA)
                        ? drift.beta()
                        : List.of(Quantities.BFE.at(0, 0), Quantities.SUM_A).contains(quantity) ? drift.centre() : 0)
                .orElse(0.0);
    }
}
