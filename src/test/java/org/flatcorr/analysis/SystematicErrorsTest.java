package org.flatcorr.analysis;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.flatcorr.analysis.combine.Combination;
import org.flatcorr.base.Progress;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.model.Lag;
import org.flatcorr.result.Correlations;
import org.flatcorr.result.KernelParts;
import org.flatcorr.result.Parts;
import org.flatcorr.result.Result;
import org.flatcorr.result.Verdict;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.section.Consistency;
import org.flatcorr.result.section.ExposureTable;
import org.flatcorr.stats.Estimate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Effects that all flats share: each is fitted, or covered by the systematic error and named. */
class SystematicErrorsTest {
    private static final String DETECTOR = "size=512 frames=22 charge-per-frame=3000 flats=4 darks=2 ";
    private static final String TWO_LEVELS = DETECTOR + "levels=1,0.3 level-flats=3,2 ";
    private static final Trial CLEAN = Trial.of(DETECTOR, "");
    private static final Quantity CENTRE = Quantities.BFE.at(0, 0);

    /** Against the clean run of the same photons, the value moves clearly, and its systematic error is about that shift. */
    private static void assertCovered(Trial clean, Trial spoilt, Quantity quantity) {
        Estimate estimate = spoilt.result().estimate(quantity);
        double shift = Math.abs(estimate.value() - clean.value(quantity));
        String seen = quantity.key() + " is " + estimate + ", and " + clean.value(quantity) + " when clean";
        assertTrue(shift > 3 * clean.error(quantity), seen);
        assertTrue(estimate.total() > shift / 2 && estimate.systematic() < 2.5 * shift, seen);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "lamp-drift=3 | lamp that drifts up | beta bfe_0_0 sum_a",
                "lamp-drift=-3 | lamp that drifts down | bfe_0_0 sum_a",
                "traps=2.5 | trapping | beta gain bfe_0_0 sum_a",
                "pattern-change=0.15 | pixel pattern that differs | bfe_0_0 ipnl_0_0"
            })
    void atOneLevelTheErrorCoversWhatCannotBeFitted(String effect, String cause, String keys) {
        Trial clean = CLEAN;
        Trial spoilt = Trial.of(DETECTOR + effect, "");
        assertTrue(spoilt.warns(cause), spoilt.result().warnings().toString());
        Arrays.stream(keys.split(" "))
                .forEach(key ->
                        assertCovered(clean, spoilt, Quantities.byKey(key).orElseThrow()));
    }

    @Test
    void theUnseenDriftSaysWhatADriftDoes() {
        Trial clean = CLEAN;
        Consistency.UnseenDrift unseen =
                clean.result().section(Consistency.KIND).orElseThrow().unseenDrift();
        Trial drifting = Trial.of(DETECTOR + "lamp-drift=" + unseen.percent(), "");
        assertEquals(
                unseen.beta(), clean.value(Quantities.BETA) - drifting.value(Quantities.BETA), 0.1 * unseen.beta());
        assertEquals(unseen.centre(), clean.value(CENTRE) - drifting.value(CENTRE), 0.25 * unseen.centre());
    }

    @ParameterizedTest
    @CsvSource({"0.5, ''", "-3, ''", "0.5, level-frames=22;60", "3, groups=2;1 charge-per-frame=1000"})
    void twoLevelsMeasureADrift(double drift, String more) {
        Trial trial = Trial.of(TWO_LEVELS + "lamp-drift=" + drift + " " + more.replace(';', ','), "");
        trial.assertRecovered();
        trial.assertDetected(Quantities.LAMP_DRIFT);
        // Frames that average reads end half a read before the simulator's drift does.
        assertEquals(
                drift,
                trial.value(Quantities.LAMP_DRIFT),
                4 * trial.error(Quantities.LAMP_DRIFT) + 0.01 * Math.abs(drift));
        assertEquals(List.of(), trial.result().warnings());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "levels=1,0.3 level-flats=3,2 | lamp-drift=3,3,3,0 | ''",
                "levels=1,0.3 level-flats=2,2 | lamp-drift=0,0,2,0 | ''",
                "flats=4 | lamp-drift=3,2,1,0 | ''",
                "flats=4 | lamp-drift=3 | fix=sum_a=0"
            })
    void aDriftThatIsNotFittedIsStillCovered(String flats, String drift, String analysis) {
        Trial spoilt = Trial.of(DETECTOR + flats + " " + drift, analysis);
        assertTrue(spoilt.warns("lamp that drifts"), spoilt.result().warnings().toString());
        assertCovered(Trial.of(DETECTOR + flats, analysis), spoilt, Quantities.BETA);
    }

    @Test
    void aSpoiltRunDoesNotRuinACombination() {
        Result good = Trial.of(DETECTOR + "size=256", "").result();
        Result spoilt =
                Trial.of(DETECTOR + "size=256 seed=2 pattern-change=0.3", "").result();
        Estimate combined = Combination.of(List.of(new Parts.Named("good", good), new Parts.Named("spoilt", spoilt)))
                .estimate(CENTRE);
        assertEquals(
                good.estimate(CENTRE).value(),
                combined.value(),
                good.estimate(CENTRE).error());
    }

    @Test
    void twoLevelsKeepTrapsOutOfTheResponse() {
        Trial trial = Trial.of(TWO_LEVELS + "traps=2 trap-time=4", "");
        assertEquals(2, trial.value(Quantities.TRAPPED_CHARGE), 3 * trial.error(Quantities.TRAPPED_CHARGE));
        assertEquals(4, trial.value(Quantities.TRAP_TIME), 3 * trial.error(Quantities.TRAP_TIME));
        trial.assertDetected(Quantities.TRAPPED_CHARGE);
        assertEquals(
                0, trial.result().estimate(Quantities.BETA).withTotalError().pull(trial.truth(Quantities.BETA)), 3);
        assertTrue(trial.warns("trapping"));
        assertCovered(Trial.of(TWO_LEVELS, ""), trial, CENTRE);
    }

    @Test
    void countRateNonLinearityShowsBetweenLevels() {
        Trial trial = Trial.of(TWO_LEVELS + "count-rate=5", "");
        assertTrue(
                trial.warns("count-rate non-linearity"),
                trial.result().warnings().toString());
        assertCovered(Trial.of(TWO_LEVELS, ""), trial, Quantities.GAIN);
    }

    @Test
    void aConvertersFineRippleShowsBetweenChannels() {
        assertTrue(
                Trial.of(DETECTOR + "size=1024x256 converter-ripple=8,2900", "").warns("each channel's converter"));
    }

    @ParameterizedTest
    @CsvSource({"x, nlipc_v, 0, 1", "y, nlipc_h, 1, 0"})
    void verticalTrailingIsNotTakenForNonLinearIpc(String fastAxis, String key, int dx, int dy) {
        Trial clean = Trial.of(DETECTOR + "fast-axis=" + fastAxis, "");
        Trial trial = Trial.of(DETECTOR + "trailing-growth=0.4 fast-axis=" + fastAxis, "");
        Verdict verdict = trial.result().verdict().orElseThrow();
        assertEquals(Verdict.Kind.BFE, verdict.kind());
        assertTrue(verdict.statement().contains("Vertical trailing could be"), verdict.statement());
        assertCovered(clean, trial, Quantities.byKey(key).orElseThrow());
        assertCovered(clean, trial, Quantities.BFE.at(dx, dy));
        Estimate odd = trial.result().section(KernelParts.KIND).orElseThrow().lags().stream()
                .filter(row -> row.lag().equals(new Lag(dx, dy)))
                .findFirst()
                .orElseThrow()
                .odd();
        assertEquals(0.2, Math.abs(odd.value()), 3 * odd.error());
    }

    @Test
    void trailingShowsEvenWhereLopsidedPixelsCancelItsOddPart() {
        String lopsided = DETECTOR + "size=1024 bfe=0,0.72,0/0.8,-3.2,0.8/0,0.88,0 ";
        Trial trial = Trial.of(lopsided + "trailing-growth=0.16", "");
        Estimate odd = trial.result()
                .section(KernelParts.KIND)
                .orElseThrow()
                .lags()
                .get(1)
                .odd();
        assertEquals(0, odd.value(), 2 * odd.error());
        Verdict verdict = trial.result().verdict().orElseThrow();
        assertEquals(Verdict.Kind.BFE, verdict.kind());
        assertTrue(verdict.statement().contains("Vertical trailing could be"), verdict.statement());
        assertCovered(Trial.of(lopsided, ""), trial, Quantities.NLIPC_V);
    }

    @ParameterizedTest
    @ValueSource(strings = {"bfe=0,0,0.2/0.1,-1.4,0.5/0,0.6,0", "nlipc=0.15", "higher-orders=1e-12,-2e-17"})
    void aSoundDetectorDrawsNothing(String detector) {
        Result result = Trial.of(DETECTOR + detector, "").result();
        assertEquals(List.of(), result.warnings());
        assertFalse(result.verdict().orElseThrow().statement().contains("trailing"));
        assertAll(Stream.of(
                        Quantities.GAIN,
                        Quantities.ALPHA,
                        Quantities.BETA,
                        Quantities.NLIPC_V,
                        Quantities.SUM_A,
                        CENTRE)
                .map(result::estimate)
                .map(estimate -> () -> assertTrue(estimate.systematic() < estimate.error(), estimate.toString())));
    }

    @Test
    void theCorrelationsGiveTheErrorsOfSums() {
        Result result = Trial.of(DETECTOR + "fast-axis=y", "").result();
        List<Quantity> others = Quantities.BFE.values().stream()
                .filter(value -> !value.equals(CENTRE))
                .toList();
        Estimate sum = result.section(Correlations.KIND).orElseThrow().sum(result::estimate, others, value -> -1);
        Estimate rule = result.estimate(Quantities.BFE_SUM_RULE);
        assertEquals(rule.value(), sum.value(), 1e-6);
        assertEquals(rule.error(), sum.error(), 1e-3 * rule.error());
    }

    @Test
    void systematicErrorsAreStoredAndDoNotAverageDown(@TempDir Path folder) {
        List<Parts.Named> parts = Stream.of("seed=1", "seed=2")
                .map(seed -> new Parts.Named(
                        seed,
                        Trial.of(DETECTOR + "size=256 lamp-drift=8 " + seed, "").result()))
                .toList();
        Result combined = Combination.of(parts);
        double mean = parts.stream()
                .mapToDouble(part -> part.result().estimate(CENTRE).systematic())
                .average()
                .orElseThrow();
        assertTrue(mean > 1);
        assertEquals(mean, combined.estimate(CENTRE).systematic(), 0.05 * mean);
        ResultFolder.write(combined, folder.resolve("result"), false, "", Progress.SILENT);
        Result read = ResultFolder.read(folder.resolve("result"));
        assertEquals(combined.estimate(CENTRE), read.estimate(CENTRE));
        assertAll(Stream.of(Consistency.KIND, ExposureTable.KIND, KernelParts.KIND)
                .map(kind -> () -> assertEquals(
                        combined.section(kind).orElseThrow(), read.section(kind).orElseThrow())));
        assertArrayEquals(
                combined.section(Correlations.KIND).orElseThrow().matrix(),
                read.section(Correlations.KIND).orElseThrow().matrix());
        assertEquals(12, read.section(ExposureTable.KIND).orElseThrow().rows().size());
    }

    @ParameterizedTest
    @CsvSource({"telegraph-pixels=0.1, ''", "cosmic-rays=50, range=8;22"})
    void jumpsThatTheStepsHideLeaveNoBias(String effect, String analysis) {
        Trial trial = Trial.of(DETECTOR + "charge-per-frame=2200 " + effect, analysis.replace(';', ','));
        trial.assertRecovered();
        assertEquals(List.of(), trial.result().warnings());
    }
}
