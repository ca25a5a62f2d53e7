package org.flatcorr.io.corrected;

import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.flatcorr.analysis.correct.CorrectionPlan;
import org.flatcorr.analysis.correct.Corrections;
import org.flatcorr.base.Text;
import org.flatcorr.io.read.detect.Inspection;
import org.flatcorr.io.read.frame.SettledBy;
import org.flatcorr.option.Syntax;
import org.flatcorr.ramp.Blocks;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.stats.Spread;

/**
 * Compares a science ramp's raw values with those of the calibration's flats: which way they move, and where they start.
 * A few stars on a dark sky do not show the first, and a drift of the bias can feign it.
 */
final class RawScale {
    private static final double TOP = 65535;

    /** The bias seldom drifts as far, in DN. A real curve's slope changes by about 0.1% over it. */
    private static final double DRIFT = 500;

    /** A ramp is the mirror image of the flats if that puts its start so many times nearer to their bias. */
    private static final double NEARER = 10;

    private final CorrectionPlan plan;
    private final Corrections calibration;
    private final Region active;
    private final int middle;

    /** The raw values of the middle row, traced back to the reset. */
    private final double[] start;

    RawScale(CorrectionPlan plan) {
        this.plan = plan;
        calibration = plan.calibration();
        active = plan.ramp().geometry().active();
        middle = active.y() + active.height() / 2;
        int frame = plan.firstFrame();
        float[] first = row(frame);
        float[] second = row(frame + 1);
        double lever = plan.times().time(frame) / plan.times().duration(frame, frame + 1);
        start = IntStream.range(0, first.length)
                .mapToDouble(x -> first[x] - lever * (second[x] - first[x]))
                .toArray();
    }

    /** The plan with its ramp's polarity settled. What is in doubt goes to {@code warn}. */
    CorrectionPlan settle(Inspection inspection, Consumer<String> warn) {
        Ramp ramp = plan.ramp();
        Polarity polarity = inspection.polarity() == SettledBy.OPTION ? ramp.polarity() : polarity(inspection, warn);
        double offset = offset(polarity);
        if (calibration.isPerPixel() && Math.abs(offset) > DRIFT) {
            warn.accept(Text.format(
                    "%s starts %.0f DN from the bias at which each pixel's curve and limit were measured, so both are"
                            + " misplaced by as much. Give raw values at that bias, or a calibration without the per-pixel linearity.",
                    ramp.name(), Math.abs(offset)));
        }
        return plan.with(new Ramp(
                ramp.name(),
                ramp.layout(),
                ramp.geometry(),
                ramp.pattern(),
                ramp.frameTime(),
                polarity,
                ramp.stated(),
                ramp.pixels()));
    }

    private Polarity polarity(Inspection inspection, Consumer<String> warn) {
        Polarity shown = inspection.signal() < 0 ? Polarity.DESCENDING : Polarity.ASCENDING;
        if (Math.abs(inspection.signal()) > DRIFT) {
            return shown;
        }
        Polarity same = calibration.polarity();
        Polarity opposite = same == Polarity.ASCENDING ? Polarity.DESCENDING : Polarity.ASCENDING;
        boolean mirrored = Math.abs(offset(same)) > Math.max(DRIFT, NEARER * Math.abs(offset(opposite)));
        Polarity polarity = mirrored ? opposite : same;
        boolean contradicted = inspection.polarity() == SettledBy.PIXELS && shown != polarity;
        if (mirrored || contradicted) {
            warn.accept(Text.format(
                    "%s has too little light to show its polarity. It is taken as %s, %s. Give --polarity if that is wrong.",
                    plan.ramp().name(),
                    Syntax.word(polarity),
                    mirrored
                            ? "since it starts at 65535 less the bias of the calibration's flats"
                            : Text.format(
                                    "like the calibration's flats, though its values change by %+.0f DN",
                                    inspection.signal())));
        }
        return polarity;
    }

    /** How far the ramp typically starts from the flats' bias, if it has this polarity; NaN if that bias is not known. */
    private double offset(Polarity polarity) {
        boolean alike = polarity == calibration.polarity();
        return Spread.ofFinite(IntStream.range(active.x(), active.xEnd())
                        .mapToDouble(x -> (alike ? start[x] : TOP - start[x]) - calibration.bias(x, middle))
                        .toArray())
                .median();
    }

    private float[] row(int frame) {
        float[] row = new float[plan.ramp().geometry().width()];
        Blocks.copy(plan.ramp().rows(frame, middle, 1), row);
        return row;
    }
}
