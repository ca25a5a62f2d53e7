package org.flatcorr.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.flatcorr.base.Progress;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.result.Result;
import org.flatcorr.result.section.BiasSummary;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the electronics add to the ramps is taken out, in every fit. */
class BiasLevelTest {
    private static final String SIMULATION = "size=384 frames=16 flats=3 darks=2 channels=4 ";
    private static final Spoilt DETECTOR = new Spoilt(SIMULATION);
    private static final String ADVANCED = "fit=advanced grid=4x4";

    private static final Spoilt.PixelChange SETTLES =
            (e, t, x, y, dn) -> dn - (DETECTOR.isLit(x, y) ? y / 5.0 * Math.exp(-t / 4.0) : 0) + chance(e, t, x, y) / 2;

    private static BiasSummary bias(Result result) {
        return result.section(BiasSummary.KIND).orElseThrow();
    }

    /** A value between −1 and 1 that depends on nothing but its keys. */
    private static double chance(int... keys) {
        return new SplittableRandom(Arrays.hashCode(keys)).nextDouble(-1, 1);
    }

    private static Result assertMended(Spoilt detector, Spoilt.PixelChange change, String options) {
        Result result = detector.assertLikeControl(detector.with(change), options, 1);
        assertEquals(List.of(), detector.newWarnings(result, options));
        return result;
    }

    @Test
    void nothingIsTakenFromCleanRamps() {
        assertEquals(List.of(), DETECTOR.control(ADVANCED).warnings());
        assertEquals(new BiasSummary(0, 0, 0), bias(DETECTOR.control("")));
        assertEquals(List.of(), DETECTOR.control("").warnings());
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ADVANCED, "fit=basic grid=4x4"})
    void settlingAfterTheResetIsTakenFromTheDarks(String options) {
        assertTrue(bias(assertMended(DETECTOR, SETTLES, options)).settling() > 10);
    }

    @Test
    void persistenceInOneDarkIsNotTakenForSettling() {
        Result result = DETECTOR.assertLikeControl(
                DETECTOR.with((e, t, x, y, dn) -> dn - (e == 3 && DETECTOR.isLit(x, y) ? 40 * Math.exp(-t / 5.0) : 0)),
                "",
                1);
        DETECTOR.assertWarns(result, "", "persistence");
    }

    @ParameterizedTest
    @CsvSource({"x,''", "y,''", "x," + ADVANCED})
    void eachChannelFollowsItsOwnReferenceRows(String axis, String options) {
        Spoilt detector = axis.equals("x") ? DETECTOR : new Spoilt(SIMULATION + "fast-axis=y");
        // Each exposure drifts in its own way, so the darks cannot tell.
        Result result = assertMended(
                detector,
                (e, t, x, y, dn) ->
                        dn + (e + 1) * 4 * Math.abs((axis.equals("x") ? x : y) / 96 - 2) * Math.exp(-t / 6.0),
                options);
        assertTrue(bias(result).channelDrift() > 10);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ADVANCED})
    void oddColumnsAreEvenedOut(String options) {
        Result result =
                assertMended(DETECTOR, (e, t, x, y, dn) -> dn + x % 2 * Math.rint(5 * chance(e, t, x / 96)), options);
        assertTrue(bias(result).oddDrift() > 5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"grid=1x1", "fit=advanced grid=5x5"})
    void channelsThatShareATileAreEvenedOut(String options) {
        assertMended(DETECTOR, (e, t, x, y, dn) -> dn + Math.rint(15 * chance(e, t, x / 96)), options);
    }

    @Test
    void undefinedLineEndsAreReplacedByTheEndRows() {
        assertMended(
                DETECTOR,
                (e, t, x, y, dn) -> x < 4 || x >= 380 ? Double.NaN : dn + Math.rint(30 * Math.sin(t / 4.8)),
                "");
    }

    @Test
    void undefinedReferencePixelsAreNamed() {
        Result result =
                Trial.run(DETECTOR.with((e, t, x, y, dn) -> e != 1 || DETECTOR.isLit(x, y) ? dn : Double.NaN), "");
        DETECTOR.assertWarns(
                result, "", "reference pixels are undefined, or at the converter's limit, in frames of flat_002");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ADVANCED})
    void aSteadyToneIsTakenOutWhicheverWayAChannelIsRead(String options) {
        Exposures humming = DETECTOR.with((e, t, x, y, dn) -> {
            int along = x / 96 % 2 == 0 ? x % 96 : 95 - x % 96;
            return dn + 15 * Math.sin(2 * Math.PI * ((t * 385 + y) * 108 + along) / 11.37 + e);
        });
        Result result = DETECTOR.assertLikeControl(humming, options, 1);
        DETECTOR.assertWarns(result, options, "period of 11.4 pixels along the line. It was fitted and taken out");
        assertEquals(1, DETECTOR.newWarnings(result, options).size());
    }

    @Test
    void aToneThatOnlyLaterFlatsHaveIsTakenOut() {
        Exposures humming = DETECTOR.with((e, t, x, y, dn) ->
                dn + (e == 1 || e == 2 ? 10 * Math.sin(2 * Math.PI * ((t * 385 + y) * 396 + x) / 13.7 + e) : 0));
        DETECTOR.assertWarns(DETECTOR.assertLikeControl(humming, ADVANCED, 1), ADVANCED, "taken out");
    }

    @Test
    void aSnowballDoesNotUpsetTheFitOfATone() {
        Exposures both = DETECTOR.with((e, t, x, y, dn) -> dn
                + 6 * Math.sin(2 * Math.PI * ((t * 385 + y) * 396 + x) / 22.3 + e)
                + (e == 1 && t > 5 ? 1500 * Math.exp(-Math.hypot(x - 200, y - 180) / 6) : 0));
        DETECTOR.assertWarns(DETECTOR.assertLikeControl(both, ADVANCED, 1), ADVANCED, "period of 22.3");
    }

    @Test
    void oneShortDarkDoesNotHideTheSettling() {
        Exposures settling =
                Mishap.toDarks(DETECTOR.with(SETTLES), (dark, cube) -> dark == 0 ? Arrays.copyOf(cube, 6) : cube);
        DETECTOR.assertLikeControl(settling, "", 1);
        Exposures allShort = Mishap.toDarks(settling, (dark, cube) -> Arrays.copyOf(cube, 6));
        DETECTOR.assertWarns(Trial.run(allShort, ""), "", "settling after the reset stays in beta");
    }

    @Test
    void persistenceInAllDarksIsKnownByItsShotNoise() {
        SplittableRandom random = new SplittableRandom(3);
        double[] released = new double[384 * 384];
        Exposures persistent = DETECTOR.with((e, t, x, y, dn) -> {
            double electrons = 24 * Math.exp(-t / 5.0);
            int i = y * 384 + x;
            released[i] = t == 0 ? 0 : released[i] + electrons + Math.sqrt(electrons) * random.nextGaussian();
            return e >= 3 && DETECTOR.isLit(x, y) ? dn + released[i] / 2 : dn;
        });
        DETECTOR.assertWarns(DETECTOR.assertLikeControl(persistent, "", 1), "", "bend from persistence");
    }

    @Test
    void theBottomRowsServeWhereTheTopOnesAreBlank() {
        assertMended(
                DETECTOR,
                (e, t, x, y, dn) -> y >= 380 ? 0 : dn + (e < 3 && x / 96 == 1 ? 30 * Math.exp(-t / 6.0) : 0),
                "");
    }

    @Test
    void referencePixelsThatSeeLightAreNamed() {
        Exposures leaking = DETECTOR.with((e, t, x, y, dn) -> e < 3 && !DETECTOR.isLit(x, y) ? dn + 10 * t : dn);
        DETECTOR.assertWarns(Trial.run(leaking, ""), "", "reference pixels move with the light, by 1.4");
        DETECTOR.assertLikeControl(leaking, "no-reference", 1);
    }

    @ParameterizedTest
    @CsvSource({"384, In 100%", "96, In 24%"})
    void aStuckBitIsNamed(int columns, String share) {
        Result result = Trial.run(DETECTOR.with((e, t, x, y, dn) -> x < columns ? (int) dn & ~32 : dn), ADVANCED);
        DETECTOR.assertWarns(result, ADVANCED, share);
        DETECTOR.assertWarns(result, ADVANCED, "the bit of 32 DN never changes");
    }

    /** Some columns then step by just 1024 DN, and the lower bits of their values hardly move. */
    @Test
    void aGradientOfTheLightIsNoStuckBit() {
        Exposures sloping = Trial.simulation(
                        "size=512x128 frames=12 flats=2 darks=0 beta=0 charge-per-frame=2110 vary=light:x:8")
                .exposures(Progress.SILENT);
        assertFalse(Trial.run(sloping, ADVANCED).warnings().toString().contains("never changes"));
    }

    @Test
    void aWanderingToneIsNamed() {
        Result result = Trial.run(
                DETECTOR.with((e, t, x, y, dn) -> dn + 6 * Math.sin(2 * Math.PI * x / 8 + Math.PI * chance(e, t, y))),
                "");
        DETECTOR.assertWarns(result, "", "period of 8.0 pixels along the line. Its phase wanders");
    }
}
