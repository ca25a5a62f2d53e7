package org.flatcorr.fit.ramp;

import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flatcorr.base.Text;
import org.flatcorr.fit.response.FlatGroup;
import org.flatcorr.model.Detector;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;

/**
 * The doubt about a start of the response curve that no fitted frame shows. It could hide a bend that leaves no trace
 * later: on a Roman H4RG-10 the slope falls by 7% in the first 20,000 e, and then levels off. So the errors allow for a
 * change b·(1 − S/S₁)² of the slope below the first fitted signal S₁, with a b that grows with the gap. It also holds
 * the doubt about a first bend that may be a reset anomaly, which
 * {@link org.flatcorr.fit.response.ResponseFit#startDoubt} gives. See "The response curve" in docs/ramp-fit.md.
 *
 * @param firstSignal S₁, in DN since the reset
 * @param width the signal over which the change dies away: S₁, or one step if that is more
 * @param size the standard deviation of b
 */
record UnseenStart(double firstSignal, double width, double size) {
    /** A plain polynomial is trusted back over this many steps. The default range starts no later. */
    private static final double SAFE_STEPS = 2;

    /** b is this large for a gap of {@link #WIDE_GAP} electrons or more, and goes with its square below. */
    private static final double LARGEST = 0.04;

    private static final double WIDE_GAP = 20_000;

    /** A smaller b is no more than the error of any gain that a user could hold. */
    private static final double NEGLIGIBLE = 0.002;

    /** For the lamp level that starts closest to the reset. */
    static UnseenStart of(RampCurves curves, double gain) {
        return IntStream.range(0, curves.levels())
                .mapToObj(level -> {
                    FlatGroup flats = curves.flats(level, curves.detector());
                    double first = flats.signal(curves.detector(), 1);
                    boolean trusted = !curves.response().isFlexible()
                            && flats.pattern().time(1)
                                    <= SAFE_STEPS * flats.pattern().duration(1, 2);
                    double gap = trusted ? 0 : Math.min(1, gain * first / WIDE_GAP);
                    return new UnseenStart(
                            first,
                            Math.max(first, flats.signal(curves.detector(), 2) - first),
                            Math.hypot(LARGEST * gap * gap, curves.response().startDoubt()));
                })
                .min(Comparator.comparingDouble(UnseenStart::firstSignal))
                .orElseThrow();
    }

    /** The error that it gives a quantity of this value, for a detector of this gain. */
    double error(Quantity quantity, double value, double gain) {
        if (size == 0) {
            return 0;
        }
        // The slope of b·(1 − S/S₁)² at the reset is −2b/S₁, and that of the response is 2c₂.
        double curvature = size / width;
        if (quantity.equals(Quantities.BETA)) {
            return curvature / gain / Detector.PPM;
        }
        if (quantity.equals(Quantities.nonLinearity(2))) {
            return curvature;
        }
        return quantity.equals(Quantities.GAIN) || quantity.equals(Quantities.READ_NOISE) ? size * value : 0;
    }

    /** The relative error of the local gain at a signal. */
    double ofLocalGain(double signal) {
        return signal < width ? size * Math.pow(1 - signal / width, 2) : 0;
    }

    /** The error, in DN, of the linear signal at a signal: the integral of that. */
    double ofLinearSignal(double signal) {
        return size * width / 3 * (signal < width ? 1 - Math.pow(1 - signal / width, 3) : 1);
    }

    /** A held gain is that at the reset, and reaches the fitted frames only through this doubtful stretch. */
    Optional<String> warningForAHeldGain() {
        return size > NEGLIGIBLE
                ? Optional.of(Text.format(
                        "Option fix holds the gain at the reset, but the response is known there only to %.1f%%. The charge per frame is uncertain by as much, and the other values may move too; their errors leave that out. Add a faint flat, start the range earlier, or leave the gain free.",
                        100 * size))
                : Optional.empty();
    }
}
