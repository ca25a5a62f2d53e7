package org.flatcorr.analysis.diffusion;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.analysis.FittedDetector;
import org.flatcorr.analysis.GridChoice;
import org.flatcorr.fit.diffusion.NoiseState;
import org.flatcorr.fit.pooled.Partition;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Ipc;
import org.flatcorr.model.theory.Order;
import org.flatcorr.option.Syntax;
import org.flatcorr.result.Column;
import org.flatcorr.result.Correlations;
import org.flatcorr.result.Fit;
import org.flatcorr.result.InvertibleResponse;
import org.flatcorr.result.Provenance;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.DiffusionQuantities;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.section.MapSharing;
import org.flatcorr.result.section.ResponseCurve;

/**
 * What a characterization says of its flats' shot noise over a span of signal, in each super-pixel. It serves the
 * infrared result, of any fit, and the apparent one of the visible flats. See "Method" in docs/diffusion.md.
 */
final class FlatNoise {
    /** From one signal to another, in DN since the reset. */
    record SignalSpan(double low, double high) {
        double middle() {
            return (low + high) / 2;
        }
    }

    /**
     * A super-pixel over a span.
     *
     * @param meanGain the electrons that the span holds, over its DN
     * @param electrons those at its middle
     * @param state the noise at its middle
     */
    record SpanNoise(double meanGain, double electrons, NoiseState state) {}

    private final Result result;
    private final Map<Quantity, double[]> maps = new HashMap<>();
    private final InvertibleResponse[] curves;
    private final FlatErrors errors;

    /** Reads a result. {@code standIn} is as for {@link FlatErrors}. */
    FlatNoise(Result result, Optional<FlatErrors> standIn) {
        this.result = result;
        // The paper's fits have no α′, but may have put their kernel down to it.
        Detector detector = FittedDetector.of(result).orElseThrow().detector();
        Map<Quantity, Double> whole = Quantities.of(detector);
        for (Quantity quantity : FlatErrors.OTHERS) {
            maps.put(quantity, asUsedInMaps(quantity, whole.getOrDefault(quantity, 0.0)));
        }
        for (Quantity quantity : List.of(Quantities.GAIN, Quantities.SIGNAL_MAX)) {
            maps.put(quantity, result.column(quantity).values());
        }
        curves = new InvertibleResponse[result.grid().count()];
        Arrays.setAll(curves, this::curve);
        errors = new FlatErrors(
                result,
                detector.ipc(),
                standIn,
                quantity -> sharedOver(quantity).isPresent());
    }

    Result result() {
        return result;
    }

    FlatErrors errors() {
        return errors;
    }

    /** The signal that the detector's first fitted frame had, in DN; 0 if the result does not say. */
    double firstSignal() {
        return result.section(ResponseCurve.KIND)
                .map(ResponseCurve::measuredFrom)
                .orElse(0.0);
    }

    /** The signals that were fitted in a super-pixel. */
    SignalSpan span(int superPixel) {
        double high = at(Quantities.SIGNAL_MAX, superPixel);
        return new SignalSpan(
                firstSignal() * high / result.estimate(Quantities.SIGNAL_MAX).value(), high);
    }

    /** The electrons per DN of a super-pixel over a span. It does not depend on how the curve gets to the reset. */
    double meanGain(int superPixel, SignalSpan span) {
        return (electrons(superPixel, span.high) - electrons(superPixel, span.low)) / (span.high - span.low);
    }

    /** Σa lowers the variance per DN by exp(−Σa·I·t), and α′ adds α′·Q to the IPC (Hirata &amp; Choi 2020, eqs. 10 and 36). */
    SpanNoise read(int superPixel, SignalSpan span) {
        double gain = meanGain(superPixel, span);
        double electrons = electrons(superPixel, span.middle());
        double sumA = at(Quantities.SUM_A, superPixel) * Detector.PPM;
        double charge = sumA == 0 ? electrons : Math.expm1(sumA * electrons) / sumA;
        Ipc ipc = new Ipc(
                at(Quantities.ALPHA_H, superPixel) * Detector.PERCENT
                        + at(Quantities.NLIPC_H, superPixel) * Detector.PPM * charge,
                at(Quantities.ALPHA_V, superPixel) * Detector.PERCENT
                        + at(Quantities.NLIPC_V, superPixel) * Detector.PPM * charge,
                at(Quantities.ALPHA_D, superPixel) * Detector.PERCENT);
        double tilt = at(DiffusionQuantities.PAIR_TILT, superPixel) * Detector.PERCENT;
        return new SpanNoise(gain, electrons, new NoiseState(gain * Math.exp(sumA * electrons), ipc, tilt));
    }

    /** The derivatives of a reading's {@link NoiseState#vector} by the values of {@link FlatErrors}. */
    static RealMatrix derivatives(SpanNoise reading) {
        double gain = reading.state.gain();
        double percent = Detector.PERCENT;
        double trend = Detector.PPM * reading.electrons;
        return MatrixUtils.createRealMatrix(new double[][] {
            {gain, 0, 0, 0, 0, 0, 0, gain * trend},
            {0, percent, 0, 0, 0, trend, 0, 0},
            {0, 0, percent, 0, 0, 0, trend, 0},
            {0, 0, 0, percent, 0, 0, 0, 0},
            {0, 0, 0, 0, percent, 0, 0, 0}
        });
    }

    /** One of {@link FlatErrors#OTHERS} in a super-pixel, as the result's other maps have it. */
    double at(Quantity quantity, int superPixel) {
        return maps.get(quantity)[superPixel];
    }

    private double electrons(int superPixel, double signal) {
        return at(Quantities.GAIN, superPixel) * curves[superPixel].linear(signal);
    }

    /** The curve that goes with the gain. The advanced fit's is the parabola of β, unless it was told otherwise. */
    private InvertibleResponse curve(int superPixel) {
        Provenance from = result.provenance();
        boolean parabola = from.fit().equals(Optional.of(Fit.ADVANCED))
                && !(from.model().equals(Optional.of(Order.ALL_ORDER))
                        && from.setting(AnalysisOptions.CURVE.key())
                                .equals(Optional.of(Syntax.word(AnalysisOptions.Curve.NLPOLY))));
        if (!parabola) {
            return ResponseCurve.ofSuperPixel(result, superPixel);
        }
        double beta = result.column(Quantities.BETA).values()[superPixel] * Detector.PPM;
        return InvertibleResponse.polynomial(
                new double[] {-beta * at(Quantities.GAIN, superPixel)}, at(Quantities.SIGNAL_MAX, superPixel));
    }

    /** The map of a shared quantity shows each super-pixel's own value, but the gain and α there go with the group's mean. */
    private double[] asUsedInMaps(Quantity quantity, double otherwise) {
        double[] map = new double[result.grid().count()];
        Optional<Column> column = result.find(quantity).filter(Column::hasMap);
        Optional<Partition> groups = sharedOver(quantity);
        if (column.isEmpty()
                || groups.filter(partition -> partition.groups() == 1).isPresent()) {
            Arrays.fill(map, column.map(found -> found.detector().value()).orElse(otherwise));
            return map;
        }
        double[] own = column.get().values();
        if (groups.isEmpty()) {
            return own;
        }
        int[] groupOf = groups.get().groupOf();
        Map<Integer, Double> means = IntStream.range(0, own.length)
                .filter(i -> Double.isFinite(own[i]))
                .boxed()
                .collect(Collectors.groupingBy(i -> groupOf[i], Collectors.averagingDouble(i -> own[i])));
        Arrays.setAll(map, i -> means.getOrDefault(groupOf[i], Double.NaN));
        return map;
    }

    /**
     * The groups of super-pixels that shared a quantity. A combination does not say, and its parts most likely shared
     * all that they could. The paper's fits and release 1.0.0 shared nothing, and store no correlations.
     */
    private Optional<Partition> sharedOver(Quantity quantity) {
        Optional<MapSharing> sharing = result.section(MapSharing.KIND);
        if (sharing.isEmpty()) {
            boolean shareable = List.of(Quantities.ALPHA_D, Quantities.NLIPC_H, Quantities.NLIPC_V, Quantities.SUM_A)
                    .contains(quantity);
            return shareable && result.section(Correlations.KIND).isPresent()
                    ? Optional.of(
                            new Partition("the detector", new int[result.grid().count()]))
                    : Optional.empty();
        }
        return sharing.get().entries().stream()
                .filter(entry -> entry.key().equals(quantity.key()))
                .flatMap(entry -> entry.sharedOver().stream())
                .flatMap(name -> GridChoice.partitions(
                                result.grid(), result.provenance().geometry())
                        .stream()
                        .filter(partition -> partition.name().equals(name)))
                .findFirst();
    }
}
