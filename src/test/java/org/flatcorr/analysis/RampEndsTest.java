package org.flatcorr.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import org.flatcorr.base.Progress;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.ramp.Blocks;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.simulate.Simulation;
import org.junit.jupiter.api.Test;

/** What real ramps do at their two ends, and what a lamp or bias does to them, none of which is response. */
class RampEndsTest {
    private static final Simulation SIMULATION =
            Trial.simulation("size=256 frames=36 charge-per-frame=2400 flats=3 darks=2");
    private static final double GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;
    private static final Exposures CLEAN = SIMULATION.exposures(Progress.SILENT);

    /** The flats with each lit pixel changed by a function of its frame, from 0, and its value. */
    private static Trial distorted(DoubleBinaryOperator change, String options) {
        Region active = CLEAN.geometry().active();
        List<Ramp> flats = CLEAN.flats().stream()
                .map(r -> r.withFrames(r.pattern(), (frame, y, rows, out) -> {
                    Blocks.copy(r.rows(frame + 1, y, rows), out);
                    for (int i = 0; i < rows * 256; i++) {
                        if (active.contains(i % 256, y + i / 256)) {
                            // Rounding a fixed change would shift all pixels alike, so it is dithered.
                            double dither = (i + y * 256 + frame) * GOLDEN_RATIO % 1;
                            out[i] = (float) Math.floor(change.applyAsDouble(frame, out[i]) + dither);
                        }
                    }
                }))
                .toList();
        return new Trial(
                SIMULATION.detector(), Trial.run(new Exposures(flats, CLEAN.darks(), PixelMask.NONE), options));
    }

    private static FrameRange range(Trial trial) {
        return FrameRange.SYNTAX.parser().apply(trial.setting("range"));
    }

    private static double gainError(Trial trial) {
        return trial.error(Quantities.GAIN);
    }

    @Test
    void aCleanRampIsUsedToItsEnd() {
        assertEquals(new FrameRange(2, 36), range(distorted((frame, value) -> value, "")));
    }

    @Test
    void aResetAnomalyStaysOutOfTheGain() {
        DoubleBinaryOperator anomaly = (frame, value) -> value - 256 * Math.pow(4, -frame);
        Trial trial = distorted(anomaly, "");
        trial.assertRecovered();
        assertTrue(
                trial.warns("reset anomaly of -64"), trial.result().warnings().toString());
        assertEquals(1, gainError(trial) / gainError(distorted((frame, value) -> value, "")), 0.05);
        Trial fromTheReset = distorted(anomaly, "range=1,36");
        fromTheReset.assertRecovered();
        assertTrue(fromTheReset.warns("reset anomaly"));
    }

    @Test
    void wigglesThatTheNoiseDoesNotFollowAreNoResponse() {
        double[] wander = new Random(3).doubles(36, -25, 25).toArray();
        Arrays.parallelPrefix(wander, Double::sum);
        Trial trial = distorted((frame, value) -> value + wander[(int) frame], "");
        trial.assertRecovered();
        assertTrue(trial.warns("unsteady lamp"));
        assertTrue(gainError(trial) > 1.2 * gainError(distorted((frame, value) -> value, "")));
    }

    @Test
    void theRollOffBeforeFullWellStaysOutOfTheRange() {
        Trial trial = distorted((frame, value) -> value - Math.pow(Math.max(0, value - 38000), 2) / 60000, "");
        trial.assertRecovered();
        // The ramp passes 38000 DN just before frame 27.
        assertEquals(26, range(trial).last(), 2);
    }
}
