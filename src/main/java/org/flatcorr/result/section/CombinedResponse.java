package org.flatcorr.result.section;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.interpolation.SplineInterpolator;
import org.apache.commons.math3.analysis.polynomials.PolynomialSplineFunction;
import org.flatcorr.result.InvertibleResponse;
import org.flatcorr.result.Parts;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.WeightedMean;

/** The mean of several results' response curves, as far as all of them reach, with the weights of their gains. */
final class CombinedResponse {
    private CombinedResponse() {}

    static Result addTo(Result combined, Parts parts) {
        return parts.sections(ResponseCurve.KIND)
                .map(curves -> combined.with(mean(curves, parts, combined.grid().count())))
                .orElse(combined);
    }

    private static ResponseCurve mean(List<ResponseCurve> curves, Parts parts, int superPixels) {
        WeightedMean mean = parts.weights(Quantities.GAIN);
        double[] signal = ResponseCurve.signals(curves.stream()
                .mapToDouble(curve -> curve.signal()[curve.signal().length - 1])
                .min()
                .orElseThrow());
        boolean flexible = curves.stream().anyMatch(ResponseCurve::flexible);
        double[][] cells = new double[flexible ? superPixels : 0][signal.length];
        for (int cell = 0; cell < cells.length; cell++) {
            int at = cell;
            List<InvertibleResponse> own = parts.all().stream()
                    .map(part -> ResponseCurve.ofSuperPixel(part.result(), at))
                    .toList();
            List<Boolean> usable =
                    own.stream().map(InvertibleResponse::isInvertible).toList();
            double reach = IntStream.range(0, own.size())
                    .filter(usable::get)
                    .mapToDouble(k -> own.get(k).signalMax())
                    .min()
                    .orElse(Double.NaN);
            Arrays.setAll(
                    cells[cell],
                    i -> signal[i] <= reach
                            ? mean.value(k -> usable.get(k) ? own.get(k).linear(signal[i]) : Double.NaN)
                            : Double.NaN);
        }
        return new ResponseCurve(
                flexible,
                curves.stream().mapToDouble(ResponseCurve::measuredFrom).min().orElseThrow(),
                signal,
                mean(curves, ResponseCurve::electrons, signal, mean),
                mean(curves, ResponseCurve::gain, signal, mean),
                cells);
    }

    private static List<Estimate> mean(
            List<ResponseCurve> curves,
            Function<ResponseCurve, List<Estimate>> column,
            double[] signal,
            WeightedMean mean) {
        List<UnivariateFunction> values = curves.stream()
                .map(curve -> between(curve.signal(), ResponseCurve.values(column.apply(curve))))
                .toList();
        List<UnivariateFunction> errors = curves.stream()
                .map(curve -> between(curve.signal(), ResponseCurve.errors(column.apply(curve))))
                .toList();
        return Arrays.stream(signal)
                .mapToObj(at -> mean.of(IntStream.range(0, curves.size())
                        .mapToObj(k -> new Estimate(
                                values.get(k).value(at), errors.get(k).value(at)))
                        .toList()))
                .toList();
    }

    private static UnivariateFunction between(double[] x, double[] y) {
        PolynomialSplineFunction spline = new SplineInterpolator().interpolate(x, y);
        return at -> spline.value(Math.min(at, x[x.length - 1]));
    }
}
