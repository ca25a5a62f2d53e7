package org.flatcorr.analysis.calibration;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flatcorr.base.Text;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Ipc;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.result.InvertibleResponse;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.section.ResponseCurve;
import org.flatcorr.result.section.linearity.PixelLinearity;
import org.flatcorr.result.section.pedestal.Pedestal;

/** All that calibration files are made from: a characterization, the style of its maps, and any per-pixel linearity. */
public final class DetectorCalibration {
    /** The keywords that must not differ between exposures of the same pixels. */
    public static final List<String> IDENTITY = List.of("INSTRUME", "DETECTOR", "SUBSTRT1", "SUBSTRT2");

    /** Curves that differ by more than this put the charge off by more than the error of most gains. */
    private static final double CURVES_AGREE = 0.003;

    private static final int COMPARED_POINTS = 16;

    private final Result result;
    private final MapStyle style;
    private final Optional<Result> linearity;
    private final ArrayResponse response;
    private final Optional<PixelBias> levels;
    private final Map<Quantity, PixelMap> maps = new ConcurrentHashMap<>();

    /** Takes a result of {@code characterize}, and one of {@code linearity} that has no {@link #mismatch} with it. */
    public DetectorCalibration(Result result, MapStyle style, Optional<Result> linearity) {
        this.result = result;
        this.style = style;
        this.linearity = linearity;
        if (linearity.isPresent()) {
            PixelLinearity pixels = linearity.get().section(PixelLinearity.KIND).orElseThrow();
            PerPixelResponse own = new PerPixelResponse(
                    pixels, linearity.get().grid().region().intersect(geometry().active()));
            response = own;
            levels = Optional.of(new PixelBias(own::bias, pixels.pivot(), pixels.sign()));
        } else {
            response = ArrayResponse.of(result, style);
            levels = result.section(Pedestal.KIND)
                    .map(pedestal -> new PixelBias(
                            pedestal::at, pedestal.median(), pedestal.polarity() == Polarity.ASCENDING ? 1 : -1));
        }
    }

    /** Why a result of {@code linearity} cannot go with a characterization, if it cannot. It completes "it …". */
    public static Optional<String> mismatch(Result result, Result linearity) {
        Provenance own = result.provenance();
        Provenance other = linearity.provenance();
        if (linearity.section(PixelLinearity.KIND).isEmpty()) {
            return Optional.of("has no curves of pixels");
        }
        if (!own.geometry().whole().equals(other.geometry().whole())) {
            return Optional.of(Text.format(
                    "is of %dx%d pixels, and the result of %dx%d",
                    other.geometry().width(),
                    other.geometry().height(),
                    own.geometry().width(),
                    own.geometry().height()));
        }
        for (String key : IDENTITY) {
            String theirs = other.keyword(key).orElse("");
            String ours = own.keyword(key).orElse("");
            if (!theirs.isBlank() && !ours.isBlank() && !theirs.equalsIgnoreCase(ours)) {
                return Optional.of("is from flats with " + key + " = " + theirs + ", and the result from " + ours);
            }
        }
        // Users' names count only where the headers do not settle it. A combination has those of all its parts.
        boolean settled =
                own.keyword("DETECTOR").isPresent() && other.keyword("DETECTOR").isPresent();
        boolean alike = own.detector().isBlank()
                || other.detector().isBlank()
                || Stream.of(own.detector().split(" \\+ ", -1)).anyMatch(other.detector()::equalsIgnoreCase);
        return settled || alike
                ? Optional.empty()
                : Optional.of("is of the detector named " + other.detector() + ", and the result of " + own.detector());
    }

    public Result result() {
        return result;
    }

    public MapStyle style() {
        return style;
    }

    /** The result of {@code linearity}, if the curves come from one. */
    public Optional<Result> linearity() {
        return linearity;
    }

    public Geometry geometry() {
        return result.provenance().geometry();
    }

    public ArrayResponse response() {
        return response;
    }

    /** Empty for a result of release 1.0.0, unless there is a per-pixel linearity. */
    public Optional<PixelBias> levels() {
        return levels;
    }

    /** The map of a quantity that the result is known to hold. */
    public PixelMap map(Quantity quantity) {
        return maps.computeIfAbsent(quantity, key -> PixelMap.of(result, key, style));
    }

    /** The detector-wide IPC, with zero for a coupling that the fit does not measure. */
    public Ipc ipc() {
        return new Ipc(fraction(Quantities.ALPHA_H), fraction(Quantities.ALPHA_V), fraction(Quantities.ALPHA_D));
    }

    /** Whether the result has a detector-wide value of this quantity. */
    public boolean has(Quantity quantity) {
        return result.find(quantity)
                .filter(column -> Double.isFinite(column.detector().value()))
                .isPresent();
    }

    /**
     * A warning if the per-pixel linearity disagrees with the result's curve. The gain belongs to the latter, so the
     * charge would be off by as much.
     */
    public Optional<String> warning() {
        InvertibleResponse own = ResponseCurve.ofDetector(result);
        if (linearity.isEmpty() || !own.isInvertible()) {
            return Optional.empty();
        }
        PixelCurve other = response.typical();
        double top = Math.min(own.signalMax(), other.signalMax());
        double largest = IntStream.rangeClosed(1, COMPARED_POINTS)
                .mapToDouble(k -> top * k / COMPARED_POINTS)
                .map(signal -> other.linear().applyAsDouble(signal) / own.linear(signal) - 1)
                .reduce(0, (a, b) -> Math.abs(a) > Math.abs(b) ? a : b);
        return Math.abs(largest) > CURVES_AGREE
                ? Optional.of(Text.format(
                        "The per-pixel linearity gives signals up to %.2f%% %s than the result's own curve, with which"
                                + " the gain was measured. Charges may be off by as much. Check that both are of one"
                                + " detector at one setting, with the same --reset-frame.",
                        Math.abs(largest) / Detector.PERCENT, largest > 0 ? "higher" : "lower"))
                : Optional.empty();
    }

    private double fraction(Quantity quantity) {
        return has(quantity) ? result.estimate(quantity).value() * Detector.PERCENT : 0;
    }
}
