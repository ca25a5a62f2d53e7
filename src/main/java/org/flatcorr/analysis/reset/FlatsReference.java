package org.flatcorr.analysis.reset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.measure.reset.SiteBlocks;
import org.flatcorr.measure.reset.SiteSums;
import org.flatcorr.measure.survey.Notices;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Lag;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.result.Column;
import org.flatcorr.result.Correlations;
import org.flatcorr.result.InvertibleResponse;
import org.flatcorr.result.KernelParts;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.Result;
import org.flatcorr.result.Wording;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.quantity.ResetQuantities;
import org.flatcorr.result.section.ResponseCurve;
import org.flatcorr.result.section.reset.FlatsComparison;
import org.flatcorr.stats.Estimate;

/**
 * A result of flats, as the resets use it: its response straightens their signals, and its IPC and kernel are set
 * beside theirs.
 */
public final class FlatsReference {
    /** The two IPCs draw a warning if they differ by this many standard deviations. */
    private static final double APART_SIGMA = 4;

    private final String name;
    private final Result flats;
    private final InvertibleResponse ofDetector;
    private final Map<Integer, InvertibleResponse> ofSuperPixels = new HashMap<>();

    /** For a result of {@code characterize}, which messages call {@code name}. */
    public FlatsReference(String name, Result flats) {
        this.name = name;
        this.flats = flats;
        ofDetector = ResponseCurve.ofDetector(flats);
        if (!ofDetector.isInvertible()) {
            throw new InputException("The result " + name + " has no response curve that rises all through its range."
                    + " Give that of a ramp fit with --flats-result, or leave the option out.");
        }
    }

    /** Which way the flats' values moved, if they agree. */
    public Optional<Polarity> polarity() {
        List<Polarity> all = flats.provenance().flats().stream()
                .map(Provenance.Input::polarity)
                .distinct()
                .toList();
        return all.size() == 1 ? Optional.of(all.get(0)) : Optional.empty();
    }

    /** How the array was laid out in the flats. */
    public Geometry geometry() {
        return flats.provenance().geometry();
    }

    /** Refuses exposures of another array. */
    void checkFits(Ramp ramp) {
        Geometry own = ramp.geometry();
        if (own.width() != geometry().width() || own.height() != geometry().height()) {
            throw new InputException(Text.format(
                    "The result %s is of an array of %dx%d pixels, but %s has %dx%d. Give --flats-result a result of this array.",
                    name, geometry().width(), geometry().height(), ramp.name(), own.width(), own.height()));
        }
        String detector = ramp.stated().keywords().get("DETECTOR");
        Optional<String> other = flats.provenance().keyword("DETECTOR");
        if (detector != null && other.isPresent() && !other.get().equals(detector)) {
            throw new InputException("The result " + name + " is of detector " + other.get() + ", but " + ramp.name()
                    + " is from " + detector + ". Give --flats-result a result of this array.");
        }
    }

    /**
     * Linearizes one exposure's sums, each block by its own super-pixel's curve where the flats have one. Below the
     * reset level nothing was measured, and the curve is continued with the same bend: L(−S) = L(S) − 2S.
     */
    void straighten(SiteSums sums, boolean addsCharge) {
        SiteBlocks blocks = sums.blocks();
        for (int block = 0; block < blocks.count(); block++) {
            InvertibleResponse response = responseAt(blocks.x(block), blocks.y(block));
            sums.straighten(block, addsCharge ? response::linear : size -> 2 * size - response.linear(size));
        }
    }

    private InvertibleResponse responseAt(int x, int y) {
        if (!flats.grid().region().contains(x, y)) {
            return ofDetector;
        }
        return ofSuperPixels.computeIfAbsent(
                flats.grid().indexAt(x, y),
                index -> Optional.of(index)
                        .filter(own -> flats.superPixels().get(own).isGood())
                        .map(own -> ResponseCurve.ofSuperPixel(flats, own))
                        .filter(InvertibleResponse::isInvertible)
                        .orElse(ofDetector));
    }

    /** Warns of steps, in DN, for which the response is not known. */
    void checkRange(DoubleSummaryStatistics steps, Notices notices) {
        if (steps.getMin() < 0 || steps.getMax() > ofDetector.signalMax()) {
            notices.warn(Text.format(
                    "A step of %.0f DN lies outside the response that the flats measured, from 0 to %.0f DN, so its"
                            + " linearization is an extrapolation.%s",
                    steps.getMin() < 0 ? steps.getMin() : steps.getMax(),
                    ofDetector.signalMax(),
                    steps.getMin() < 0 ? " If it adds charge, give --polarity." : ""));
        }
    }

    /** A coupling with the systematic error that the error of β gives it: a share σ(β)·Q of what leaves the pixel. */
    Column withResponseError(Column share, double signal) {
        double value = share.detector().value();
        double moved =
                share.quantity().equals(ResetQuantities.at(0, 0)) ? value * (1 - value * Detector.PERCENT) : value;
        return share.withSystematic(slopeError(moved, signal) * Math.abs(signal) * Detector.PPM / Detector.PERCENT);
    }

    /**
     * How much the error of the response tilts a coupling of so many % against the step, in ppm/DN. The β of a flexible
     * curve holds only near the reset, and its error reaches no further than that of the gain there.
     */
    double slopeError(double coupling, double signal) {
        double perDn = Wording.estimate(flats, Quantities.BETA).total() * gain();
        if (flats.section(ResponseCurve.KIND).filter(ResponseCurve::flexible).isPresent()) {
            double ofGain = flats.estimate(Quantities.GAIN).total() / gain();
            perDn = Math.min(perDn, ofGain / Math.abs(signal) / Detector.PPM);
        }
        return Math.abs(coupling * Detector.PERCENT) * perDn;
    }

    /** A result of resets, with the comparison added. */
    Result compare(Result resets, Notices notices) {
        double charge = resets.estimate(ResetQuantities.SIGNAL).value() * gain() / 2;
        List<FlatsComparison.FlatsValue> couplings = new ArrayList<>();
        couplings.add(coupling(
                Quantities.ALPHA_H, List.of(Quantities.NLIPC_H), charge, resets.estimate(ResetQuantities.ALPHA_H)));
        couplings.add(coupling(
                Quantities.ALPHA_V, List.of(Quantities.NLIPC_V), charge, resets.estimate(ResetQuantities.ALPHA_V)));
        if (flats.find(Quantities.ALPHA_D).isPresent()) {
            couplings.add(coupling(Quantities.ALPHA_D, List.of(), charge, resets.estimate(ResetQuantities.ALPHA_D)));
        }
        FlatsComparison.FlatsValue mean = coupling(
                Quantities.ALPHA,
                List.of(Quantities.NLIPC_H, Quantities.NLIPC_V),
                charge,
                resets.estimate(ResetQuantities.ALPHA));
        if (Math.abs(mean.difference().pull(0)) > APART_SIGMA) {
            notices.warn(
                    "The resets' IPC of " + mean.resets().withTotalError() + "% differs from the flats' "
                            + mean.flats().withTotalError()
                            + "%. IPC may depend on how a signal is spread over the pixels, or the flats' value may be biased.");
        }
        List<Column> columns = new ArrayList<>(List.of(difference(resets, mean)));
        List<FlatsComparison.FlatsValue> corrected = withoutTrailing(resets, columns, notices);
        return resets.withColumns(columns).with(new FlatsComparison(charge, List.copyOf(couplings), corrected));
    }

    /**
     * α + α′·Q̄ of the flats, with α′ the mean of {@code growths}, or 0 where the fit gave none. The systematic error of
     * α′ is left out: it is the doubt whether α′ is trailing, and the resets see both.
     */
    private FlatsComparison.FlatsValue coupling(
            Quantity alpha, List<Quantity> growths, double charge, Estimate resets) {
        double lever = charge * Detector.PPM / Detector.PERCENT / Math.max(1, growths.size());
        List<Quantity> levels = alpha.equals(Quantities.ALPHA) && !growths.isEmpty()
                ? List.of(Quantities.ALPHA_H, Quantities.ALPHA_V)
                : List.of(alpha);
        List<Quantity> terms = Stream.concat(
                        levels.stream(),
                        growths.stream().filter(growth -> flats.find(growth).isPresent()))
                .toList();
        ToDoubleFunction<Quantity> weight = term -> levels.contains(term) ? 1.0 / levels.size() : lever;
        double systematic = flats.estimate(alpha).systematic();
        Estimate sum =
                flats.section(Correlations.KIND).orElse(Correlations.NONE).sum(flats::estimate, terms, weight);
        return new FlatsComparison.FlatsValue(alpha.key(), sum.withSystematic(systematic), resets);
    }

    /** The difference has a map if both results have the same super-pixels. It takes α′ from the whole detector. */
    private Column difference(Result resets, FlatsComparison.FlatsValue mean) {
        Column own = resets.column(ResetQuantities.ALPHA);
        Column other = flats.column(Quantities.ALPHA);
        if (!flats.grid().equals(resets.grid()) || !other.hasMap()) {
            return Column.withoutMap(ResetQuantities.ALPHA_DIFF, mean.difference());
        }
        double grown = mean.flats().value() - other.detector().value();
        double[] values = new double[own.values().length];
        double[] errors = new double[other.errors().length];
        Arrays.setAll(values, i -> own.values()[i] - other.values()[i] - grown);
        Arrays.setAll(errors, i -> Math.hypot(own.errors()[i], other.errors()[i]));
        return new Column(ResetQuantities.ALPHA_DIFF, mean.difference(), values, errors);
    }

    /**
     * Let a pixel take the share s + 2c·Q̄ of its difference to the line before, with Q̄ the mean charge of the two. A
     * step Q has Q̄ = Q/2, so the resets' trailing is s + c·Q. In flats it adds c to α′ across the lines (see {@link
     * TrailingSigns}). It also turns the phase of the IPC kernel K as charge collects, which the fit takes for an odd
     * part of the BFE kernel there: −c/K(0,0), since that kernel is free of IPC.
     */
    private List<FlatsComparison.FlatsValue> withoutTrailing(Result resets, List<Column> columns, Notices notices) {
        if (resets.find(ResetQuantities.TRAILING_SLOPE).isEmpty()) {
            notices.note(
                    "One reset level cannot tell how the trailing grows with charge, so it was not taken out of the"
                            + " flats' kernel. That takes two levels or more.");
            return List.of();
        }
        Estimate perDn = resets.estimate(ResetQuantities.TRAILING_SLOPE);
        double gainError = flats.estimate(Quantities.GAIN).total() / gain();
        Estimate c =
                new Estimate(perDn.value(), Math.hypot(perDn.total(), perDn.value() * gainError)).times(1 / gain());
        columns.add(Column.withoutMap(ResetQuantities.TRAILING_GROWTH, c.times(2)));
        boolean rows = resets.provenance().geometry().fastAxis() == Geometry.Axis.X;
        Optional<Estimate> odd = flats.section(KernelParts.KIND).stream()
                .flatMap(parts -> parts.lags().stream())
                .filter(part -> part.lag().equals(rows ? new Lag(0, 1) : new Lag(1, 0)))
                .map(KernelParts.OfLag::odd)
                .findFirst();
        Quantity across = rows ? Quantities.NLIPC_V : Quantities.NLIPC_H;
        if (odd.isEmpty() || flats.find(across).isEmpty()) {
            notices.note(
                    "The flats' result is not from the ramp fit, so it has no BFE kernel to take the trailing out of.");
            return List.of();
        }
        double centre = resets.estimate(ResetQuantities.at(0, 0)).value() * Detector.PERCENT;
        FlatsComparison.FlatsValue kernel = shifted(FlatsComparison.ODD_PART, odd.get(), c.times(1 / centre));
        columns.add(Column.withoutMap(ResetQuantities.BFE_ODD, kernel.resets()));
        return List.of(kernel, shifted(across.key(), flats.estimate(across), c.times(-1)));
    }

    /** The flats' systematic error of these two values is that of the trailing, which is now measured, and is dropped. */
    private static FlatsComparison.FlatsValue shifted(String key, Estimate value, Estimate shift) {
        return new FlatsComparison.FlatsValue(
                key, value, new Estimate(value.value() + shift.value(), Math.hypot(value.error(), shift.error())));
    }

    private double gain() {
        return flats.estimate(Quantities.GAIN).value();
    }
}
