package org.flatcorr.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.Collectors;
import org.flatcorr.base.Progress;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.section.ExposureTable;
import org.flatcorr.stats.Estimate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Flats that disagree are named, and left out or regrouped, so that the right values come back. */
class DisagreeingFlatsTest {
    private static final String DETECTOR =
            "size=384 frames=22 charge-per-frame=2200 darks=2 flat-pattern=2 hxrg-noise ";
    private static final Quantity CENTRE = Quantities.BFE.at(0, 0);

    /** Each flat's group; 0 if it was left out. */
    private static String groups(Result result) {
        return result.section(ExposureTable.KIND).orElseThrow().rows().stream()
                .filter(row -> row.use() != ExposureTable.Use.DARK)
                .map(row -> Integer.toString(row.group()))
                .collect(Collectors.joining());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "flats=4 lamp-drift=2,0 | 0111 | flat_001 differs | still warming up",
                "flats=4 lamp-drift=2,0.7,0 | 0011 | flat_002 differs | a lamp that drifts",
                "flats=3 lamp-drift=0,-1,0 lamp-variation=3 | 101 | flat_002 differs | falls by",
                "flats=4 traps=0.8 trap-scatter=30 trap-time=0 trap-release=1e6 | 0111 | flat_001 differs | traps that it filled",
                "flats=4 pattern-change=0.2 pattern-groups=0,0,1,0 | 1101 | flat_003 differs | another filter",
                "flats=4 pattern-change=0.3 pattern-groups=0,0,1 | 1122 | flat_003, flat_004 share | only within their groups",
                "flats=6 pattern-change=0.3 pattern-groups=0,1,0,1,0,1 | 121212 | flat_002, flat_004, flat_006 share | --keep-flats",
                "flats=5 pattern-change=0.3 pattern-groups=1,2,0 | 00111 | flat_002 differs | --keep-flats",
                "levels=1,0.5 level-flats=2,3 lamp-drift=0,0,0,0,2 | 11220 | flat_005 differs | --keep-flats"
            })
    void theRightValuesComeBack(String fault, String groups, String named, String cause) {
        Trial trial = Trial.of(DETECTOR + fault, "");
        trial.assertRecovered();
        assertEquals(groups, groups(trial.result()));
        assertTrue(
                trial.warns(named) && trial.warns(cause),
                trial.result().warnings().toString());
    }

    @Test
    void aFlatOfAnotherGainIsLeftOut() {
        Exposures good = Trial.simulation(DETECTOR + "flats=4").exposures(Progress.SILENT);
        // The same signal in DN, from 6% fewer electrons.
        Ramp other = Trial.simulation(DETECTOR + "flats=4 gain=1.9364 charge-per-frame=2068 beta=0.617")
                .exposures(Progress.SILENT)
                .flats()
                .get(2);
        Result result = Trial.run(
                new Exposures(
                        List.of(
                                good.flats().get(0),
                                good.flats().get(1),
                                other,
                                good.flats().get(3)),
                        good.darks(),
                        PixelMask.NONE),
                "");
        assertEquals("1101", groups(result));
        Estimate variance = result.section(ExposureTable.KIND)
                .orElseThrow()
                .rows()
                .get(2)
                .offsets()
                .variance();
        assertEquals(100 * Math.log(1 / 0.94), variance.value(), 3 * variance.error());
        assertEquals(0, result.estimate(Quantities.GAIN).pull(2.06), 3);
    }

    @ParameterizedTest
    @CsvSource({"pattern-change=0.3 pattern-groups=1;0, bfe_0_0", "lamp-drift=2;0, beta"})
    void aKeptFlatIsStillNamedAndWidensTheError(String fault, String key) {
        Trial trial = Trial.of(DETECTOR + "flats=4 " + fault.replace(';', ','), "keep-flats");
        Quantity quantity = Quantities.byKey(key).orElseThrow();
        Estimate estimate = trial.result().estimate(quantity);
        assertEquals("1111", groups(trial.result()));
        assertTrue(trial.warns("flat_001 differs") && trial.warns("keeps it in the fit"));
        assertEquals(
                1,
                estimate.systematic() / Math.abs(estimate.value() - trial.truth(quantity)),
                0.4,
                estimate.toString());
    }

    @Test
    void twoFlatsCannotSayWhichIsWrongButTheErrorCoversIt() {
        Trial trial = Trial.of(DETECTOR + "flats=2 pattern-change=0.3 pattern-groups=1,0", "");
        assertEquals("11", groups(trial.result()));
        assertTrue(trial.pull(CENTRE) > 10 && trial.warns("pixel pattern that differs"));
        assertEquals(0, trial.result().estimate(CENTRE).withTotalError().pull(trial.truth(CENTRE)), 2);
        assertEquals(0, trial.pull(Quantities.BFE_SUM_RULE), 3);
    }

    @Test
    void aVaryingLampOnABentResponseIsNoFault() {
        Trial trial = Trial.of(
                DETECTOR + "flats=8 lamp-variation=3 beta=2 dead-pixels=0.002 hot-pixels=0.002 cosmic-rays=20", "");
        assertEquals("11111111", groups(trial.result()));
        assertEquals(List.of(), trial.result().warnings());
    }

    @Test
    void theTableDoesNotDependOnTheThreads() {
        Exposures exposures =
                Trial.simulation(DETECTOR + "flats=6 lamp-drift=2,0").exposures(Progress.SILENT);
        assertEquals(
                Trial.run(exposures, "threads=1").section(ExposureTable.KIND),
                Trial.run(exposures, "threads=3").section(ExposureTable.KIND));
    }
}
