package org.flatcorr.analysis.noise;

import java.util.List;
import java.util.Optional;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Ipc;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.NoiseQuantities;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.stats.Estimate;
import org.flatcorr.stats.Vectors;

/**
 * What is known of the detector besides its darks.
 *
 * @param gain in e/DN; its error is 0 if it was given
 * @param frameTime in seconds
 */
record NoiseUnits(Optional<Estimate> gain, Optional<Double> frameTime, Optional<Ipc> ipc) {
    static NoiseUnits of(OptionValues values, Optional<Result> flats, Ramp dark) {
        return new NoiseUnits(
                values.find(NoiseOptions.GAIN)
                        .map(given -> new Estimate(given, 0))
                        .or(() -> flats.flatMap(result -> found(result, Quantities.GAIN))),
                values.find(NoiseOptions.FRAME_TIME)
                        .or(() -> dark.frameTime().stream().boxed().findFirst()),
                flats.filter(result -> found(result, Quantities.ALPHA_H).isPresent())
                        .map(result -> new Ipc(
                                coupling(result, Quantities.ALPHA_H),
                                coupling(result, Quantities.ALPHA_V),
                                coupling(result, Quantities.ALPHA_D))));
    }

    private static Optional<Estimate> found(Result result, Quantity quantity) {
        return result.find(quantity).map(Column::detector).filter(value -> Double.isFinite(value.value()));
    }

    private static double coupling(Result result, Quantity quantity) {
        return found(result, quantity).map(Estimate::value).orElse(0.0) * Detector.PERCENT;
    }

    /** Electrons if the gain is known, and else DN. */
    String unit() {
        return gain.isPresent() ? "e" : "DN";
    }

    /** That unit in one DN. */
    double perDn() {
        return gain.map(Estimate::value).orElse(1.0);
    }

    /** The column in DN, and its twin in electrons if what that takes is known. That then has the map, and the gain's error as a
     * systematic one. */
    List<Column> columns(NoiseQuantities.Twins twins, Estimate detector, double[] values, double[] errors) {
        boolean current = twins.electrons().unit().endsWith("/s");
        if (gain.isEmpty() || (current && frameTime.isEmpty())) {
            return List.of(new Column(twins.dn(), detector, values, errors));
        }
        double factor = perDn() / (current ? frameTime.orElseThrow() : 1);
        Estimate scaled = detector.times(factor);
        double ofGain = Math.abs(scaled.value()) * gain.get().total() / perDn();
        if (ofGain > 0) {
            scaled = scaled.withSystematic(
                    Double.isNaN(scaled.systematic()) ? ofGain : Math.hypot(ofGain, scaled.systematic()));
        }
        return List.of(
                Column.withoutMap(twins.dn(), detector),
                new Column(twins.electrons(), scaled, Vectors.scaled(values, factor), Vectors.scaled(errors, factor)));
    }

    /** The same for a quantity without a map. */
    List<Column> columns(NoiseQuantities.Twins twins, Estimate detector) {
        return Double.isFinite(detector.value()) ? columns(twins, detector, new double[0], new double[0]) : List.of();
    }
}
