package org.flatcorr.analysis;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.flatcorr.base.Progress;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.stats.Estimate;

/** A small clean detector, and the comparison of a spoilt copy's result with its own. */
final class Spoilt {
    /** What a mishap makes of one value. Frames count from 0, and darks are counted on from the flats. */
    interface PixelChange {
        double apply(int exposure, int frame, int x, int y, double value);
    }

    final Exposures clean;
    private final Map<String, Result> controls = new HashMap<>();

    Spoilt(String simulation) {
        clean = Trial.simulation(simulation).exposures(Progress.SILENT);
    }

    /** All exposures, changed, rounded, and cut off at the converter's limits. */
    Exposures with(PixelChange change) {
        int width = clean.geometry().width();
        return Mishap.toAll(clean, (exposure, cube) -> {
            for (int frame = 0; frame < cube.length; frame++) {
                for (int i = 0; i < cube[frame].length; i++) {
                    double value = change.apply(exposure, frame, i % width, i / width, cube[frame][i]);
                    cube[frame][i] = (float) Math.max(0, Math.min(65535, Math.rint(value)));
                }
            }
            return cube;
        });
    }

    boolean isLit(int x, int y) {
        return clean.geometry().active().contains(x, y);
    }

    Result control(String options) {
        return controls.computeIfAbsent(options, key -> Trial.run(clean, options));
    }

    /** Analyses spoilt exposures, and asserts that the main values are the control's within so many of its errors. */
    Result assertLikeControl(Exposures spoilt, String options, double errors) {
        Result result = Trial.run(spoilt, options);
        assertAll(Stream.of(
                        Quantities.GAIN,
                        Quantities.ALPHA_H,
                        Quantities.ALPHA_V,
                        Quantities.BETA,
                        Quantities.IPNL.at(0, 0))
                .filter(quantity -> result.columns().stream()
                        .anyMatch(column -> column.quantity().equals(quantity)))
                .map(quantity -> () -> {
                    Estimate expected = control(options).estimate(quantity);
                    assertEquals(
                            expected.value(),
                            result.estimate(quantity).value(),
                            errors * expected.error(),
                            quantity.key() + " " + result.warnings());
                }));
        return result;
    }

    /** The warnings that the control does not have. */
    List<String> newWarnings(Result result, String options) {
        return result.warnings().stream()
                .filter(warning -> !control(options).warnings().contains(warning))
                .toList();
    }

    /** Asserts that one of those has these words. */
    void assertWarns(Result result, String options, String words) {
        assertTrue(
                newWarnings(result, options).stream().anyMatch(warning -> warning.contains(words)),
                result.warnings().toString());
    }
}
