package org.flatcorr.analysis.noise;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.flatcorr.base.InputException;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.result.quantity.NoiseQuantities;
import org.flatcorr.result.section.noise.DarkTable;
import org.flatcorr.result.section.noise.PixelFlag;
import org.flatcorr.result.section.noise.PixelNoise;
import org.junit.jupiter.api.Test;

class FlawedDarksTest {
    private static final Geometry ARRAY = Geometry.of(40, 40, 4, Geometry.Axis.X, 1);

    private final Random random = new Random(1);

    /** White noise of 3 DN, with {@code signal} in the light-sensitive pixels. */
    private Ramp dark(String name, int frames, DarkTrial.DarkValue signal) {
        return DarkTrial.ramp(
                name,
                ARRAY,
                frames,
                (x, y, frame) -> 1000
                        + 3 * random.nextGaussian()
                        + (ARRAY.active().contains(x, y) ? signal.at(x, y, frame) : 0));
    }

    private Ramp dark(String name, double rate) {
        return dark(name, 12, (x, y, frame) -> rate * frame);
    }

    private static DarkTrial measure(Ramp... darks) {
        return DarkTrial.of(List.of(darks), OptionValues.NONE);
    }

    private static void assertRefused(String words, Ramp... darks) {
        String message =
                assertThrows(InputException.class, () -> measure(darks)).getMessage();
        assertTrue(message.contains(words), message);
    }

    @Test
    void noiseThatTheConverterCutsOffDrawsAWarning() {
        String settings = "size=32 darks=3 frames=6 reset-noise=29 bias=";
        assertTrue(DarkTrial.of(settings + 30).warns("at a limit of the converter"));
        assertFalse(DarkTrial.of(settings + 300).warns("at a limit of the converter"));
    }

    @Test
    void theNoiseOfTwoPixelsDoesNotPassForABadFrame() {
        DarkTrial trial = DarkTrial.of("size=2x1 border=0 darks=9 frames=5 seed=29");
        assertEquals(9, trial.result().provenance().darks().size());
    }

    @Test
    void tooLittleIsRefused() {
        Ramp one = dark("one", 0);
        assertRefused("one is the only dark", one);
        assertRefused("given twice", one, one);
        assertRefused("Only 3 frames of short", one, dark("short", 3, (x, y, frame) -> 0));
        assertRefused(
                "In the dark a",
                dark("a", 12, (x, y, frame) -> Double.NaN),
                dark("b", 12, (x, y, frame) -> Double.NaN));
    }

    @Test
    void lightIsRefusedOrLeftOut() {
        assertRefused("The darks have light in them", dark("a", 300), dark("b", 300));
        assertRefused("leak has light in it", dark("a", 0), dark("leak", 5));
        DarkTrial trial = measure(dark("a", 0), dark("leak", 5), dark("b", 0));
        assertTrue(trial.warns("leak has light in it"));
        assertEquals(
                List.of("a", "b"),
                trial.result().section(DarkTable.KIND).orElseThrow().names());
        assertTrue(
                measure(dark("a", 0), dark("faint", 0.5), dark("b", 0)).warns("differ in their dark current: faint"));
        DarkTrial warm = DarkTrial.of(
                List.of(dark("a", 300), dark("b", 300)), OptionValues.NONE.with(NoiseOptions.ALLOW_LIGHT, true));
        warm.expect(NoiseQuantities.DARK_CURRENT.dn(), 300, 0.001);
    }

    @Test
    void aDarkWithABadFrameIsLeftOut() {
        DarkTrial trial =
                measure(dark("a", 0), dark("lost", 12, (x, y, frame) -> frame == 5 ? Double.NaN : 0), dark("b", 0));
        assertTrue(
                trial.warns("In the dark lost") && trial.warns("frame 6 is undefined"),
                trial.result().warnings().toString());
    }

    @Test
    void settlingDrawsAWarningAndARangeLeavesItOut() {
        List<Ramp> darks = Stream.of("a", "b", "c")
                .map(name -> dark(name, 20, (x, y, frame) -> 0.2 * frame - 4 * Math.exp(-frame / 1.5)))
                .toList();
        assertTrue(DarkTrial.of(darks, OptionValues.NONE).warns("mean ramp is bent"));
        DarkTrial late = DarkTrial.of(darks, OptionValues.NONE.with(NoiseOptions.RANGE, new FrameRange(9, 20)));
        assertEquals(List.of(), late.result().warnings());
        late.expect(NoiseQuantities.DARK_CURRENT.dn(), 0.2, 0.15);
    }

    @Test
    void eachKindOfPixelGetsItsFlag() {
        List<Ramp> darks = Stream.of("a", "b", "c")
                .map(name -> DarkTrial.ramp(name, ARRAY, 16, (x, y, frame) -> {
                    double sound = 1000 + 3 * random.nextGaussian();
                    return switch (y == 10 ? x : 0) {
                        case 6 -> 1000;
                        case 10 -> Double.NaN;
                        case 14 -> sound + 20 * random.nextGaussian();
                        case 18 -> sound + 40 * (frame / 3 % 2);
                        case 22 -> sound + 9000 * Math.min(frame, 2.5);
                        case 26 -> frame > 5 ? Double.NaN : sound + 500 * frame;
                        case 30 -> sound + (name.equals("b") && frame > 7 ? 2000 : 0);
                        default -> sound;
                    };
                }))
                .toList();
        DarkTrial trial = DarkTrial.of(darks, OptionValues.NONE);
        float[] flags = trial.image(PixelNoise.FLAGS);
        Map.of(
                        6,
                        PixelFlag.DEAD,
                        10,
                        PixelFlag.DEAD,
                        14,
                        PixelFlag.NOISY,
                        18,
                        PixelFlag.TELEGRAPH,
                        22,
                        PixelFlag.HOT,
                        23,
                        PixelFlag.BESIDE_HOT,
                        26,
                        PixelFlag.HOT,
                        0,
                        PixelFlag.REFERENCE)
                .forEach((x, flag) -> assertEquals(flag.bit(), (int) flags[400 + x], "x = " + x));
        assertEquals(0, flags[430], "a cosmic ray leaves no flag");
        float[] currents = trial.image(PixelNoise.DARK_CURRENT);
        assertEquals(9000, currents[422], 10);
        assertEquals(500, currents[426], 2);
        assertEquals(0, currents[430], 0.5);
    }
}
