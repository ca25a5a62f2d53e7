package org.flatcorr.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Progress;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.result.FramesUsed;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;

/** What the tests of the input checks do to a {@link Mishap}'s cubes, and ask of a result. Frames count from 1. */
final class Cubes {
    private Cubes() {}

    static Exposures simulated(String words) {
        return Trial.simulation(words).exposures(Progress.SILENT);
    }

    /** A change of one exposure, counted from 0. */
    static Mishap.Change only(int exposure, UnaryOperator<float[][]> change) {
        return (e, cube) -> e == exposure ? change.apply(cube) : cube;
    }

    static Mishap.Change each(UnaryOperator<float[][]> change) {
        return (e, cube) -> change.apply(cube);
    }

    /** Fills frames with a value, from a share of their rows on. */
    static UnaryOperator<float[][]> filled(int first, int last, double from, float value) {
        return cube -> {
            for (int frame = first; frame <= last; frame++) {
                Arrays.fill(cube[frame - 1], (int) (from * cube[0].length), cube[0].length, value);
            }
            return cube;
        };
    }

    /** A cube of {@code count} frames, whose frame k is frame {@code source(k)}. */
    static UnaryOperator<float[][]> reordered(int count, IntUnaryOperator source) {
        return cube -> IntStream.rangeClosed(1, count)
                .mapToObj(frame -> cube[source.applyAsInt(frame) - 1].clone())
                .toArray(float[][]::new);
    }

    static UnaryOperator<float[][]> mapped(DoubleUnaryOperator change) {
        return cube -> {
            for (float[] frame : cube) {
                for (int i = 0; i < frame.length; i++) {
                    frame[i] = (float) change.applyAsDouble(frame[i]);
                }
            }
            return cube;
        };
    }

    /** One of the result's warnings has all these words. */
    static void assertWarns(Result result, String... words) {
        assertTrue(
                result.warnings().stream()
                        .anyMatch(warning -> Arrays.stream(words).allMatch(warning::contains)),
                result.warnings().toString());
    }

    static void assertRefused(Exposures exposures, String options, String... words) {
        String message = assertThrows(InputException.class, () -> Trial.run(exposures, options))
                .getMessage();
        assertTrue(Arrays.stream(words).allMatch(message::contains), message);
    }

    static void assertNotes(Result result, String words) {
        List<String> notes = result.section(FramesUsed.KIND).orElseThrow().notes();
        assertTrue(notes.stream().anyMatch(note -> note.contains(words)), notes.toString());
    }

    /** The main values are those of {@code control}, within this many of its errors. */
    static void assertAgrees(Result control, Result result, double errors) {
        for (Quantity quantity :
                List.of(Quantities.GAIN, Quantities.ALPHA, Quantities.BETA, Quantities.IPNL.at(0, 0))) {
            assertEquals(
                    0,
                    control.estimate(quantity).pull(result.estimate(quantity).value()),
                    errors,
                    quantity.key() + " is " + result.estimate(quantity) + ", not " + control.estimate(quantity));
        }
    }
}
