package org.flatcorr.measure.correlate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.flatcorr.base.Progress;
import org.flatcorr.measure.survey.Notices;
import org.flatcorr.measure.survey.mend.FrameNeeds;
import org.flatcorr.model.Kernel;
import org.flatcorr.model.Lag;
import org.flatcorr.model.theory.CorrelationModel;
import org.flatcorr.model.theory.Order;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.model.time.Frames;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Region;
import org.flatcorr.simulate.Simulation;
import org.flatcorr.simulate.settings.SimulationOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CorrelationMeasurementTest {
    private static final String FLAWS =
            " flat-pattern=2 lamp-variation=3 dead-pixels=0.001 hot-pixels=0.001 cosmic-rays=30 hxrg-noise";
    private static final Exposures SMALL =
            simulation("size=72x56 frames=9" + FLAWS).exposures(Progress.SILENT);

    private static Simulation simulation(String words) {
        return Simulation.of(SimulationOptions.parse(words));
    }

    private static Correlation measure(Exposures exposures, Frames frames, int shifts, int threads) {
        Region region = exposures.geometry().active();
        FrameRange range = unsaturatedRange(exposures);
        return CorrelationMeasurement.measure(
                exposures, new CorrelationPlan(frames, shifts, 2, region, range, 0.1, 5), threads, Progress.SILENT);
    }

    private static FrameRange unsaturatedRange(Exposures exposures) {
        return CorrelationSurvey.of(
                        exposures,
                        exposures.geometry().active(),
                        new FrameNeeds(OptionalDouble.empty(), Optional.empty(), false),
                        Progress.SILENT,
                        new Notices(warning -> {}, note -> {}))
                .unsaturatedRange();
    }

    private static Kernel small(int a, int b, int c, int d) {
        return measure(SMALL, new Frames(a, b, c, d), 1, 1).value();
    }

    private static void assertSame(Kernel expected, Kernel actual) {
        assertEquals(0, expected.plus(actual.times(-1)).largestMagnitude(), 1e-9);
    }

    @Property(seed = "4", tries = 40)
    void obeysTheIdentities(
            @ForAll @IntRange(min = 1, max = 9) int a,
            @ForAll @IntRange(min = 1, max = 9) int b,
            @ForAll @IntRange(min = 1, max = 9) int c,
            @ForAll @IntRange(min = 1, max = 9) int d,
            @ForAll @IntRange(min = 1, max = 9) int e) {
        Kernel abcd = small(a, b, c, d);
        assertEquals(a == b || c == d, abcd.largestMagnitude() == 0);
        assertSame(abcd, small(b, a, c, d).times(-1));
        assertSame(abcd, small(a, b, d, c).times(-1));
        assertSame(abcd, small(c, d, a, b).flipped());
        assertSame(abcd, small(a, e, c, d).plus(small(e, b, c, d)));
        assertSame(abcd, small(a, b, c, e).plus(small(a, b, e, d)));
    }

    @Test
    void theTimeAverageIsTheMeanOfItsTranslationsOnAnyNumberOfThreads() {
        Kernel averaged = measure(SMALL, new Frames(1, 4, 3, 7), 3, 1).value();
        assertSame(
                small(1, 4, 3, 7)
                        .plus(small(2, 5, 4, 8))
                        .plus(small(3, 6, 5, 9))
                        .times(1.0 / 3),
                averaged);
        assertEquals(
                0,
                measure(SMALL, new Frames(1, 4, 3, 7), 3, 4)
                        .value()
                        .plus(averaged.times(-1))
                        .largestMagnitude());
    }

    @Test
    void aFlawedDetectorFollowsTheModelWithHonestErrors() {
        Simulation simulation = simulation("size=768 frames=14 flats=4 darks=2 polarity=descending alpha-h=3 alpha-v=1"
                + " bfe=0,0,0/0,-8,6/0,2,0 dark-current=0" + FLAWS);
        Exposures exposures = simulation.exposures(Progress.SILENT);
        double squares = 0;
        List<Frames> choices = List.of(new Frames(1, 7, 8, 14), new Frames(2, 9, 5, 12), new Frames(4, 6, 4, 6));
        for (Frames frames : choices) {
            Correlation measured = measure(exposures, frames, 1, 2);
            Kernel model = CorrelationModel.predict(
                    Order.ALL_ORDER, simulation.detector(), exposures.pattern().sinceReset(1), frames, 1, 2);
            for (Lag lag : Lag.MEASURED) {
                double pull = (measured.value().at(lag) - model.at(lag))
                        / measured.error().at(lag);
                assertEquals(0, pull, 4.2, frames + " at " + lag);
                squares += pull * pull / 75;
            }
            // A defect costs 9 pixels, and a hit in any of the six exposures of 36 s costs 9 to 25.
            assertEquals(Math.exp(-0.002 * 9 - 30e-6 * 36 * 6 * 17), measured.usable(), 0.03);
        }
        assertEquals(1, squares, 4 * Math.sqrt(2.0 / 63));
        Correlation apart = measure(exposures, choices.get(0), 1, 2);
        assertTrue(apart.value().at(-1, 0) - apart.value().at(1, 0)
                > 10 * apart.error().at(1, 0));
    }

    @ParameterizedTest
    @ValueSource(strings = {"full-well=15500", "full-well=15500 saturated-value=0", "bias=119500"})
    void theRangeEndsBeforeSaturation(String words) {
        Exposures exposures = simulation("size=128 frames=16 " + words).exposures(Progress.SILENT);
        FrameRange range = unsaturatedRange(exposures);
        assertEquals(new FrameRange(1, 11), range);
    }
}
