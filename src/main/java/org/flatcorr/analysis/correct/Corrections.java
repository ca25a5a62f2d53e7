package org.flatcorr.analysis.correct;

import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.flatcorr.analysis.FittedDetector;
import org.flatcorr.analysis.calibration.DetectorCalibration;
import org.flatcorr.analysis.calibration.MapStyle;
import org.flatcorr.analysis.calibration.PixelMap;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.stars.EdgePotential;
import org.flatcorr.option.OptionException;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.section.ResponseCurve;
import org.flatcorr.result.section.linearity.PixelLinearity;
import org.flatcorr.result.section.pedestal.Pedestal;

/** What is known of one detector, in the form that corrects its ramps. It is immutable. */
public final class Corrections {
    /** Gains with more noise than this rival the real variation of a detector's gain, which is a few percent. */
    private static final double NOISY_GAINS = 0.01;

    private final String name;
    private final Provenance provenance;
    private final List<String> warnings;
    private final Linearizer curves;
    private final Optional<Result> flats;
    private final Optional<PixelLinearity> ownCurves;
    private final Optional<Detector> detector;
    private final Optional<PixelMap> gains;

    /**
     * From a characterization, each pixel's linearity, or both.
     *
     * @param name how messages call it
     */
    public Corrections(String name, Optional<Result> flats, Optional<Result> perPixel) {
        flats.flatMap(result -> perPixel.flatMap(other -> DetectorCalibration.mismatch(result, other)))
                .ifPresent(cause -> {
                    throw new InputException("The linearity in " + name + " does not belong with the result there: it "
                            + cause + ". Give one of the two, or an export.");
                });
        this.name = name;
        this.flats = flats;
        provenance = flats.or(() -> perPixel).orElseThrow().provenance();
        detector = flats.map(result -> FittedDetector.of(result)
                .filter(subject -> ResponseCurve.ofDetector(result).isInvertible())
                .orElseThrow(
                        () -> new InputException(
                                "The calibration " + name
                                        + " has no gain, or a response curve that does not rise. See its warnings, and characterize again."))
                .detector());
        MapStyle style = MapStyle.of(provenance);
        gains = flats.map(result -> PixelMap.of(result, Quantities.GAIN, style));
        warnings = Stream.concat(
                        Stream.concat(flats.stream(), perPixel.stream()).flatMap(result -> result.warnings().stream()),
                        flats.filter(result -> style == MapStyle.SUPERPIXELS).flatMap(Corrections::noisyGains).stream())
                .toList();
        ownCurves = perPixel.flatMap(result -> result.section(PixelLinearity.KIND));
        curves = ownCurves
                .<Linearizer>map(
                        own -> new OwnCurves(own, provenance.geometry().active(), flats.map(ResponseCurve::ofDetector)))
                .orElseGet(() -> new SuperPixelCurves(flats.orElseThrow(), style != MapStyle.SUPERPIXELS));
    }

    private static Optional<String> noisyGains(Result result) {
        double noise = PixelMap.relativeNoise(result, Quantities.GAIN);
        return result.grid().count() > 1 && noise > NOISY_GAINS
                ? Optional.of(Text.format(
                        "Each super-pixel's gain has a noise of %.1f%%, which the step gain prints on the image as blocks. Export with --smooth or --uniform.",
                        noise / Detector.PERCENT))
                : Optional.empty();
    }

    public String name() {
        return name;
    }

    /** Where the calibration came from. */
    public Provenance provenance() {
        return provenance;
    }

    /** The warnings of the results that it was made from, and one if its gain map is mostly noise. */
    public List<String> warnings() {
        return warnings;
    }

    /** That of its flats, which a ramp without enough light to show its own is taken to have. */
    public Polarity polarity() {
        return provenance.flats().get(0).polarity();
    }

    /** Whether each pixel has its own curve and limit, which hold for raw values at its {@link #bias}. */
    public boolean isPerPixel() {
        return ownCurves.isPresent();
    }

    /** A pixel's raw value at the reset, as its flats stored it; NaN if that is not known. */
    public double bias(int x, int y) {
        return ownCurves
                .map(own -> (double) own.planes().bias()[y * own.planes().width() + x])
                .or(() -> flats.flatMap(result -> result.section(Pedestal.KIND)).map(pedestal -> pedestal.at(x, y)))
                .orElse(Double.NaN);
    }

    /** The steps that {@code values} ask for, or all that are possible; an {@link InputException} if one is not. */
    public Set<CorrectionStep> steps(OptionValues values) {
        Set<CorrectionStep> possible =
                detector.isPresent() ? EnumSet.allOf(CorrectionStep.class) : EnumSet.of(CorrectionStep.LINEARITY);
        if (detector.isPresent() && detector.get().bfe().largestMagnitude() == 0) {
            possible.remove(CorrectionStep.BFE);
        }
        Set<CorrectionStep> wanted = values.find(CorrectionOptions.STEPS).orElse(possible);
        if (!possible.containsAll(wanted)) {
            throw new OptionException(
                    CorrectionOptions.STEPS,
                    "Option steps is " + CorrectionStep.words(wanted) + ", but the calibration " + name
                            + " allows only " + CorrectionStep.words(possible)
                            + ". Give fewer steps, or the export of a ramp fit.");
        }
        return wanted;
    }

    Geometry geometry() {
        return provenance.geometry();
    }

    double resetFrame() {
        return provenance
                .setting(CorrectionOptions.RESET_FRAME.key())
                .map(Double::parseDouble)
                .orElse(1.0);
    }

    Linearizer curves() {
        return curves;
    }

    Ipc ipc() {
        return detector.orElseThrow().ipc();
    }

    /** K′ per linear DN. */
    Kernel nonLinearIpc() {
        Kernel kernel = detector.orElseThrow().nlIpc();
        return kernel.plus(Kernel.point(-kernel.sum()))
                .times(detector.orElseThrow().gain());
    }

    /** The potential of the pixels' edges per linear DN. */
    Kernel potential() {
        Kernel whole =
                potential(flats.orElseThrow()).times(detector.orElseThrow().gain());
        // Without the corners, which lie further out than the rest is followed, the filter is a third faster.
        return Kernel.of(whole.radius(), (dx, dy) -> Math.hypot(dx, dy) > whole.radius() ? 0 : whole.at(dx, dy));
    }

    /** The {@link EdgePotential} of a characterization that has a gain, per electron. */
    public static Kernel potential(Result result) {
        Quantities.KernelQuantities keys =
                result.find(Quantities.BFE.at(0, 0)).isPresent() ? Quantities.BFE : Quantities.IPNL;
        double variance = keys.values().stream()
                .flatMap(quantity -> result.find(quantity).stream())
                .flatMapToDouble(column -> DoubleStream.of(
                        column.detector().error(), column.detector().systematic()))
                .filter(Double::isFinite)
                .map(error -> error * error)
                .sum();
        Kernel measured = FittedDetector.of(result).orElseThrow().detector().bfe();
        return EdgePotential.of(EdgePotential.closed(measured, Math.sqrt(variance) * Detector.PPM));
    }

    /** Puts the gain of a whole row of the array in {@code out}. */
    void gains(int y, float[] out) {
        gains.orElseThrow().row(y, out);
    }

    /** Refuses a ramp of another size, detector or part of the detector. */
    void checkFits(Ramp ramp) {
        Geometry own = ramp.geometry();
        if (own.width() != geometry().width() || own.height() != geometry().height()) {
            throw new InputException(Text.format(
                    "%s has %dx%d pixels, but the calibration %s is for %dx%d. Give a calibration of the same array, read in the same window.",
                    ramp.name(),
                    own.width(),
                    own.height(),
                    name,
                    geometry().width(),
                    geometry().height()));
        }
        for (String key : DetectorCalibration.IDENTITY) {
            String stated = ramp.stated().keywords().get(key);
            Optional<String> measured = provenance.keyword(key);
            if (stated != null && measured.isPresent() && !measured.get().equalsIgnoreCase(stated)) {
                throw new InputException(ramp.name() + " has " + key + " = " + stated + ", but the calibration " + name
                        + " was measured with " + key + " = " + measured.get()
                        + ". Give the calibration of that detector and window.");
            }
        }
    }
}
