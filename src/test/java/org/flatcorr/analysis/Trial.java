package org.flatcorr.analysis;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.flatcorr.base.Progress;
import org.flatcorr.model.Detector;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;
import org.flatcorr.result.SuperPixel;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.section.Goodness;
import org.flatcorr.result.section.MeanRamp;
import org.flatcorr.simulate.Simulation;
import org.flatcorr.simulate.settings.SimulationOptions;

/** A simulated detector, characterized, with the truth at hand. */
record Trial(Detector detector, Result result) {
    /** Both arguments are words such as {@code "size=256 tests"}. */
    static Trial of(String simulation, String analysis) {
        Simulation simulated = simulation(simulation);
        return new Trial(simulated.detector(), run(simulated.exposures(Progress.SILENT), analysis));
    }

    static Simulation simulation(String words) {
        return Simulation.of(SimulationOptions.parse(words));
    }

    static Result run(Exposures exposures, String words) {
        OptionValues values = OptionValues.NONE;
        for (String word : words.isEmpty() ? new String[0] : words.split(" ", -1)) {
            String[] parts = word.split("=", 2);
            Option<?> option = Stream.concat(AnalysisOptions.ALL.stream(), Stream.of(AnalysisOptions.THREADS))
                    .filter(candidate -> candidate.name().equals(parts[0]))
                    .findFirst()
                    .orElseThrow();
            values = values.withText(option, parts.length > 1 ? parts[1] : "true");
        }
        return Characterization.run(exposures, values, Progress.SILENT);
    }

    /** The measured quantities whose truth is known. */
    List<Column> known() {
        Map<Quantity, Double> truth = Quantities.of(detector);
        return result.columns().stream()
                .filter(column -> truth.containsKey(column.quantity()))
                .toList();
    }

    double truth(Quantity quantity) {
        return Quantities.of(detector).get(quantity);
    }

    double pull(Quantity quantity) {
        return result.estimate(quantity).pull(truth(quantity));
    }

    /** Every detector-wide value is within 4σ of the truth, which all 70 of them are by chance 995 times in 1000. */
    void assertRecovered() {
        assertAll(known().stream()
                .map(Column::quantity)
                .map(q -> () ->
                        assertEquals(0, pull(q), 4, q.key() + " is " + result.estimate(q) + ", not " + truth(q))));
        result.section(Goodness.KIND)
                .ifPresent(goodness -> assertTrue(goodness.probability() > 1e-4, goodness.toString()));
    }

    /** A quantity that is recovered also stands well clear of zero, so that the check could have failed. */
    void assertDetected(Quantity quantity) {
        assertTrue(
                Math.abs(result.estimate(quantity).pull(0)) > 6, quantity.key() + " is " + result.estimate(quantity));
    }

    boolean warns(String words) {
        return result.warnings().stream().anyMatch(warning -> warning.contains(words));
    }

    String setting(String key) {
        return result.provenance().setting(key).orElseThrow();
    }

    /**
     * The kernel's centre and α are about as well known as the shot noise allows. For N flats of n pixels that collect Q
     * electrons, the limits are √2/(Q·√((N − 1)·n)) and 1/(2·√((N − 1)·n·steps)). Fitting Σa beside the first costs a
     * factor of 1.4, and α′ and the read noise beside the second one of up to 4.
     */
    void assertPrecise() {
        double samples = (result.provenance().flats().size() - 1.0)
                * result.superPixels().stream()
                        .mapToLong(SuperPixel::goodPixels)
                        .sum();
        double[] times = result.section(MeanRamp.KIND).orElseThrow().times();
        double charge = detector.chargePerFrame() * (times[times.length - 1] - times[0]);
        double ofKernel = Math.sqrt(2 / samples) / charge / Detector.PPM;
        double ofAlpha = 0.5 / Math.sqrt(samples * (times.length - 1)) / Detector.PERCENT;
        assertTrue(
                error(Quantities.BFE.at(0, 0)) < 1.8 * ofKernel, error(Quantities.BFE.at(0, 0)) + " for " + ofKernel);
        assertTrue(error(Quantities.ALPHA_H) < 4 * ofAlpha, error(Quantities.ALPHA_H) + " for " + ofAlpha);
        // The gain takes 8 times the errors of α and α_D, through [K²](0,0).
        assertTrue(error(Quantities.GAIN) / detector.gain() < 16 * 4 * ofAlpha * Detector.PERCENT / Math.sqrt(2));
    }

    double value(Quantity quantity) {
        return result.estimate(quantity).value();
    }

    double error(Quantity quantity) {
        return result.estimate(quantity).error();
    }
}
