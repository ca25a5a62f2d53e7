package org.flatcorr.analysis;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Progress;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Ramp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InputChecksTest {
    private static final Exposures GOOD = make("");

    private static Exposures make(String words) {
        return Trial.simulation("size=64 frames=12 flats=2 darks=2 " + words).exposures(Progress.SILENT);
    }

    private static Exposures of(List<Ramp> flats, List<Ramp> darks) {
        return new Exposures(flats, darks, PixelMask.NONE);
    }

    private static Exposures withFlat(Ramp extra) {
        return of(List.of(GOOD.flats().get(0), GOOD.flats().get(1), extra.named("odd.fits")), GOOD.darks());
    }

    private static void refuses(Exposures exposures, String options, String... words) {
        String message = assertThrows(InputException.class, () -> Trial.run(exposures, options))
                .getMessage();
        for (String word : words) {
            assertTrue(message.contains(word), message);
        }
    }

    @Test
    void refusesExposuresThatDoNotBelongTogether() {
        refuses(of(GOOD.flats().subList(0, 1), GOOD.darks()), "", "flat_001", "two flats");
        refuses(withFlat(make("size=80 seed=2").flats().get(0)), "", "odd.fits", "80x80");
        refuses(withFlat(make("groups=2,0 seed=2").flats().get(0)), "", "odd.fits", "read patterns");
        refuses(withFlat(make("frame-time=1 seed=2").flats().get(0)), "", "odd.fits", "frame time");
        refuses(withFlat(GOOD.flats().get(0)), "", "odd.fits is a copy of flat_001");
        refuses(of(GOOD.flats(), List.of(GOOD.darks().get(0), GOOD.darks().get(0))), "", "dark_001", "twice");
    }

    @Test
    void refusesExposuresThatAreNotWhatTheyAreSaidToBe() {
        refuses(of(GOOD.darks(), GOOD.flats()), "", "swapped");
        refuses(of(GOOD.darks(), List.of()), "", "dark_00", "no light");
        refuses(withFlat(make("seed=2").darks().get(0)), "", "odd.fits", "dark among the flats");
        refuses(
                of(GOOD.flats(), List.of(make("seed=2").flats().get(0).named("odd.fits"))),
                "",
                "odd.fits",
                "flat among the darks");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "charge-per-frame=300000",
                "charge-per-frame=300000 reset-frames=0",
                "charge-per-frame=300000 reset-frames=0 full-well=80000",
                "charge-per-frame=300000 reset-frames=0 saturated-value=0",
                "charge-per-frame=60000 saturated-value=0",
                "charge-per-frame=40000 full-well=80000"
            })
    void refusesSaturatedFlats(String light) {
        refuses(make(light + " bfe=none"), "", "flat_00", "saturated");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "range=2,13 | past the end",
                "range=2,5 | needs 5",
                "fit=basic frames=3,11,13,21 | past the end",
                "fit=basic frames=3,7,7,11 | share no frame",
                "fit=basic frames=1,5,7,11 reset-frame=2 | before the reset",
                "fit=advanced mu=2 mu-prime=2 | mu-prime",
                "fit=advanced curve=nlpoly | no polynomial",
                "fit=basic nlpoly=4,2,5 | Lower the order",
                "tests test-2a=1,3,5,18 | past the end",
                "reset-frame=12 | past the end",
                "grid=8x8 | coarser grid",
                "roi=32,32,64,64 | not inside",
                "drop=1,0 | outside the grid"
            })
    void refusesOptionsThatTheExposuresCannotMeet(String options, String words) {
        refuses(GOOD, options, words);
    }

    @ParameterizedTest
    @ValueSource(strings = {"fit=basic", "fit=advanced", "tests"})
    void thePapersMethodsNameTheFitThatHandlesGroups(String options) {
        refuses(make("groups=2,1"), options, "--fit ramp");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "lamp-variation=5 | fit=basic | differ in brightness",
                "darks=1 | fit=basic | need two darks",
                "seed=1 | fit=basic grid=2x2 | first-order formulas are then biased",
                "border=0 | fit=ramp | no reference pixels",
                "reset-frames=1,2,3 | fit=ramp | --reset-frame 3",
                "seed=1 | frames=1,2,3,4 | frames has no effect",
                "charge-per-frame=9000 full-well=70000 | fit=basic | Saturation sets in"
            })
    void warnsOfWhatMayBiasTheResult(String simulation, String options, String words) {
        List<String> warnings = Trial.run(make(simulation), options).warnings();
        assertTrue(warnings.stream().anyMatch(warning -> warning.contains(words)), warnings.toString());
    }
}
