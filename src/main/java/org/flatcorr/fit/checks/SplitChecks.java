package org.flatcorr.fit.checks;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.measure.ramp.Comparison;
import org.flatcorr.measure.ramp.RampDesign;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Gaussian;

/** The checks that compare two parts of the data: early and late frames, lamp levels, and output channels. */
final class SplitChecks {
    private static final Quantity CENTRE = Quantities.BFE.at(0, 0);
    private static final Quantity NEIGHBOURS = Quantities.BFE.average(1, 0);
    /** With fewer bins of time than this, a step between early and late cannot be told from the fitted trend. */
    private static final int FEWEST_BINS = 4;

    private static final int FEWEST_CHANNELS = 4;
    /** The variances are known to a few per cent. */
    private static final double ALLOWANCE = 1.05;

    private final Evidence fit;

    private SplitChecks(Evidence fit) {
        this.fit = fit;
    }

    static List<Check> of(Evidence fit) {
        SplitChecks checks = new SplitChecks(fit);
        return Stream.of(checks.frames(), checks.levels(), checks.channels())
                .flatMap(some -> some)
                .toList();
    }

    /** The gain's trend with time is Σa, so its check sees only a bend of that trend. */
    private Stream<Check> frames() {
        if (design(0).groups(RampDesign.GroupKind.NESTED).size() < FEWEST_BINS) {
            return Stream.of();
        }
        String compared = "late less early frames";
        String kernel =
                "The likeliest cause is trapping, slow noise in single pixels, or a kernel that changes with signal. Take flats at a second lamp level, and darks as long as the flats.";
        return Stream.of(
                split(
                        compared,
                        Quantities.GAIN,
                        this::isLate,
                        "The shot noise does not follow the response curve. The likeliest cause is a converter's non-linearity, trapping, or a lamp that does not drift evenly. Take flats at a second lamp level."),
                split(compared, CENTRE, this::isLate, kernel),
                split(
                        compared,
                        NEIGHBOURS,
                        this::isLate,
                        "The likeliest cause is a kernel that changes with signal, so that the result is a mean over the range. Quote it with that range."));
    }

    private Stream<Check> levels() {
        List<Comparison> comparisons = fit.plan().comparisons();
        return IntStream.range(1, comparisons.size()).boxed().flatMap(other -> {
            String compared = "the flats with "
                    + fit.plan().name(comparisons.get(other).members().get(0).flat()) + " less the rest";
            Evidence.Subset own = (comparison, group) -> comparison == other;
            String alone = " Characterize each lamp level by itself, and use the one nearest to your data.";
            return Stream.of(
                    split(
                            compared,
                            Quantities.GAIN,
                            own,
                            "Between lamp levels, the likeliest cause is count-rate non-linearity, or else telegraph pixels, which --bad-pixels can mask."
                                    + alone),
                    split(
                            compared,
                            Quantities.ALPHA,
                            own,
                            "The likeliest cause is correlated noise that the darks do not show, which weighs more in faint flats. Take the darks with the flats, and read them alike."),
                    split(
                            compared,
                            CENTRE,
                            own,
                            "The likeliest cause is trapping, or a pixel pattern that differs between the flats of one level. Take more flats at each level, one straight after another."));
        });
    }

    private Stream<Check> channels() {
        return Stream.of(CENTRE, Quantities.SUM_A).flatMap(quantity -> ofChannels(quantity).stream());
    }

    /**
     * A detector may vary smoothly, so only the differences between neighbouring channels count. Their excess over the
     * noise is the gap. It is random from channel to channel, so the detector's mean has it over the root of their number.
     */
    private Optional<Check> ofChannels(Quantity quantity) {
        List<Estimate> channels = fit.byChannel(quantity);
        int steps = channels.size() - 1;
        if (channels.size() < FEWEST_CHANNELS || fit.estimate(quantity).error() == 0) {
            return Optional.empty();
        }
        double chiSquared = 0;
        double precision = 0;
        for (int k = 0; k < steps; k++) {
            double variance = ALLOWANCE
                    * (Math.pow(channels.get(k).error(), 2)
                            + Math.pow(channels.get(k + 1).error(), 2));
            chiSquared += Math.pow(channels.get(k + 1).value() - channels.get(k).value(), 2) / variance;
            precision += 2 / variance;
        }
        // Successive differences share a channel, which leaves them this many degrees of freedom (von Neumann 1941).
        int freedom = (int) Math.round(2.0 * steps * steps / (3 * steps - 1));
        double scatter = Math.sqrt(Math.max(0, chiSquared - steps) / precision);
        double byChance = Math.sqrt(steps * Math.sqrt(2.0 / freedom) / precision);
        return Optional.of(
                new Check(
                        "scatter between output channels, beyond noise",
                        quantity,
                        new Estimate(scatter, Math.hypot(scatter, byChance) - scatter),
                        Gaussian.significance(chiSquared * freedom / steps, freedom),
                        fit.shifts(Map.of(quantity, scatter / Math.sqrt(channels.size()))),
                        Optional.of(
                                "The likeliest cause is the non-linearity of each channel's converter. Correct the raw values for it, or add flats at a fainter lamp level, which resolve it.")));
    }

    /** A quantity in a subset of the statistics less that in the rest. The shifts are those from taking the rest alone. */
    private Check split(String compared, Quantity quantity, Evidence.Subset subset, String warning) {
        Evidence.Imprint imprint = fit.imprint(unitChange(quantity), subset);
        return Check.of(
                        compared,
                        quantity,
                        imprint.amplitude(),
                        Shifts.times(imprint.shifts(), imprint.amplitude().value()))
                .withWarning(warning);
    }

    /** The changes of fitted values that raise a quantity by one. */
    private static Map<Quantity, Double> unitChange(Quantity quantity) {
        List<Quantity> fitted = quantity.equals(NEIGHBOURS)
                ? List.of(
                        Quantities.BFE.at(1, 0),
                        Quantities.BFE.at(-1, 0),
                        Quantities.BFE.at(0, 1),
                        Quantities.BFE.at(0, -1))
                : quantity.equals(Quantities.ALPHA)
                        ? List.of(Quantities.ALPHA_H, Quantities.ALPHA_V)
                        : List.of(quantity);
        return fitted.stream().collect(Collectors.toMap(one -> one, one -> 1.0));
    }

    private boolean isLate(int comparison, RampDesign.Group group) {
        List<RampDesign.Group> ofKind = design(comparison).groups(group.kind());
        return 2 * ofKind.indexOf(group) >= ofKind.size();
    }

    private RampDesign design(int comparison) {
        return fit.plan().comparisons().get(comparison).design();
    }
}
