package org.flatcorr.result.section.diagnostics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.flatcorr.ramp.Geometry.Axis;
import org.flatcorr.report.Report;
import org.flatcorr.report.TextSummary;
import org.flatcorr.result.Result;
import org.junit.jupiter.api.Test;

class ChannelTableTest {
    private static final NoisyMaps USUAL = new NoisyMaps(Axis.X, 32, 32, 8, 1);

    private static List<String> notes(NoisyMaps maps, DoubleBinaryOperator shape, long seed) {
        return ChannelTable.of(maps.of(shape, seed)).orElseThrow().notes();
    }

    private static void assertOnly(String start, List<String> notes) {
        assertTrue(notes.size() == 1 && notes.get(0).startsWith(start), notes.toString());
    }

    @Test
    void aChannelFourPerCentOffIsNamedEverywhere() {
        Result result = USUAL.of(USUAL.off(12, 0.04), 1);
        String words = "Output channel 12 (x = 1408 to 1535) stands out: its gain is";
        assertTrue(TextSummary.brief(result).contains(words));
        String page = Report.html(result);
        assertTrue(page.indexOf(words) > 0 && page.indexOf(words) < page.indexOf("class=\"cards\""));
    }

    /** At 7σ the search misses about one in fifty. */
    @Test
    void itIsFoundAlongEitherAxisWithOrWithoutErrorsAndOnAGradient() {
        for (NoisyMaps maps : List.of(
                USUAL,
                new NoisyMaps(Axis.Y, 32, 32, 8, 0),
                new NoisyMaps(Axis.Y, 16, 40, 8, 1),
                // Errors that are mostly common to all super-pixels.
                new NoisyMaps(Axis.X, 16, 16, 16, 5))) {
            long found = IntStream.rangeClosed(1, 16)
                    .filter(channel -> notes(
                                    maps,
                                    (fast, slow) -> 0.1 * (fast - 0.5)
                                            + maps.off(channel, -0.04).applyAsDouble(fast, slow),
                                    channel)
                            .toString()
                            .matches("\\[Output channel " + channel + " \\([^)]*\\) stands out[^,]* below [^,]*"))
                    .count();
            assertTrue(found >= 14, maps + ": " + found);
        }
    }

    /** Of 200 runs, 0.4 are expected to err. */
    @Test
    void aUniformOrSmoothDetectorDrawsNoNote() {
        long alarms = IntStream.range(0, 200)
                .filter(seed -> !notes(
                                new NoisyMaps(Axis.X, 16, seed % 3 == 0 ? 22 : 16, 6, seed % 2),
                                (fast, slow) -> seed < 100 ? 0 : 0.2 * Math.pow(fast - 0.3, 2) + 0.05 * slow,
                                seed)
                        .isEmpty())
                .count();
        assertTrue(alarms <= 2, alarms + " alarms");
    }

    @Test
    void twoChannelsDoNotHideEachOther() {
        List<String> notes = notes(
                USUAL,
                (fast, slow) -> USUAL.off(5, 0.08).applyAsDouble(fast, slow)
                        + USUAL.off(6, 0.05).applyAsDouble(fast, slow),
                1);
        assertEquals(
                List.of("Output channel 5 ", "Output channel 6 "),
                notes.stream().map(note -> note.substring(0, 17)).toList());
    }

    @Test
    void channelsThatAllDifferAreNotNamedOneByOne() {
        assertOnly(
                "The output channels differ by more than noise and a smooth trend: in gain by 3.",
                notes(USUAL, (fast, slow) -> (int) (fast * 32) % 2 == 0 ? 0.033 : -0.033, 1));
    }

    @Test
    void aCoarseGridNamesAllTheChannelsThatItCouldBe() {
        NoisyMaps coarse = new NoisyMaps(Axis.X, 32, 8, 8, 1);
        assertOnly("One of the output channels 9 to 12 (x = 1024 to 1535)", notes(coarse, coarse.off(10, 0.12), 1));
        assertTrue(Report.html(coarse.of(coarse.off(10, 0.12), 1)).contains("do not line up with the channels"));
    }

    @Test
    void ofTwoChannelsNeitherIsBlamed() {
        NoisyMaps two = new NoisyMaps(Axis.X, 2, 16, 8, 1);
        assertOnly("The two output channels differ in gain", notes(two, two.off(2, 0.2), 1));
    }

    @Test
    void oneSuperPixelClearsNoChannel() {
        NoisyMaps one = new NoisyMaps(Axis.X, 32, 1, 1, 1);
        assertTrue(Report.html(one.of(one.off(2, 0.2), 1)).contains("The maps are too coarse"));
    }
}
