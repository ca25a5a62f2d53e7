package org.flatcorr.analysis;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.flatcorr.analysis.combine.Combination;
import org.flatcorr.base.Progress;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.report.Report;
import org.flatcorr.report.ReportCharts;
import org.flatcorr.result.Parts;
import org.flatcorr.result.Result;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.section.diagnostics.DataAndModel;
import org.flatcorr.result.section.diagnostics.KernelProfile;
import org.flatcorr.result.section.diagnostics.ModelSeries;
import org.flatcorr.result.section.diagnostics.ModelSeries.ModelPoint;
import org.flatcorr.result.section.diagnostics.PlottedStatistic;
import org.flatcorr.stats.Estimate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DataAndModelTest {
    private static final String DETECTOR = "size=256 frames=22 flats=2 darks=2 charge-per-frame=3000 ";
    private static final Result SOUND =
            Trial.of(DETECTOR + "fast-axis=y alpha-h=3 alpha-v=1", "grid=4x4").result();

    private static ModelSeries series(Result result, PlottedStatistic statistic) {
        return result.section(DataAndModel.KIND).orElseThrow().of(statistic).get(0);
    }

    private static double mean(double[] values) {
        return Arrays.stream(values).average().orElseThrow();
    }

    private static double meanSquare(Result result, List<PlottedStatistic> statistics) {
        return mean(statistics.stream()
                .flatMapToDouble(one -> Arrays.stream(series(result, one).values(p -> p.residual() * p.residual())))
                .toArray());
    }

    /** Some 70 points give their mean square to 17%, and the fit takes up about a seventh of it. */
    @Test
    void aSoundDetectorsResidualsAreAsLargeAsTheirErrors() {
        List<PlottedStatistic> independent = Arrays.stream(PlottedStatistic.values())
                .filter(one -> one != PlottedStatistic.PHOTON_TRANSFER && one != PlottedStatistic.RESPONSE)
                .toList();
        assertEquals(0.85, meanSquare(SOUND, independent), 0.5);
    }

    /** The raw gain comes straight from the tiles' statistics, with no model. */
    @Test
    void thePhotonTransferCurveEndsAtTheRawGain() {
        List<ModelPoint> points =
                series(SOUND, PlottedStatistic.PHOTON_TRANSFER).points();
        ModelPoint last = points.get(points.size() - 1);
        double relative = last.error() / last.measured();
        assertEquals(1, SOUND.estimate(Quantities.GAIN_RAW).value() * last.measured() / last.x(), 0.2 * relative);
        // By Wick's theorem a nested term has the relative variance 3 + 1, and shares 1 with each neighbouring step's.
        // The baseline's ten lags add a tenth. There are 246² pixels and 18 steps.
        assertEquals(Math.sqrt(6.6 / (246.0 * 246 * 18)), relative, 0.1 * relative);
    }

    @Test
    void neighboursAreNamedAsInTheFiles() {
        for (Chart chart : ReportCharts.of(SOUND)) {
            if (chart.title().matches("Neighbours along .")) {
                // Twice α, over 1 − 4α for the share that stays in the pixel.
                double expected = (chart.title().endsWith("x") ? 6 : 2) / 0.92;
                assertEquals(expected, mean(chart.series().get(1).y()), 0.5, chart.title());
            }
        }
        assertTrue(
                ReportCharts.of(SOUND).stream().anyMatch(one -> one.title().equals("Neighbours along y: residuals")));
    }

    @Test
    void aTrendThatTheModelMayNotFollowShowsInTheResiduals() {
        String detector = DETECTOR + "bfe=none nlipc=0.4";
        List<PlottedStatistic> neighbours = List.of(PlottedStatistic.NEIGHBOURS_FAST, PlottedStatistic.NEIGHBOURS_SLOW);
        Result held = Trial.of(detector, "fix=nlipc_h=0").result();
        assertTrue(meanSquare(held, neighbours.subList(0, 1)) > 20);
        for (String model : List.of("all-order", "leading")) {
            String fit = "fit=advanced grid=4x4 model=" + model + " ipnl=";
            double right = meanSquare(Trial.of(detector, fit + "nlipc").result(), neighbours);
            double wrong = meanSquare(Trial.of(detector, fit + "bfe").result(), neighbours);
            // By chance, 16 points have a mean square over 3 once in 20,000 times.
            assertTrue(right < 3 && wrong > 3, model + ": " + right + " and " + wrong);
        }
    }

    @Test
    void theSumRuleHasTheErrorOfCorrelatedValues() {
        Estimate sum = KernelProfile.of(SOUND).orElseThrow().sumWithin(3);
        Estimate centre = SOUND.estimate(Quantities.BFE.at(0, 0));
        assertEquals(centre.value() - SOUND.estimate(Quantities.BFE_SUM_RULE).value(), sum.value(), 1e-9);
        assertEquals(0, sum.pull(0), 4);
        assertEquals(
                centre.error(),
                KernelProfile.of(SOUND).orElseThrow().sumWithin(0).error(),
                1e-12);
        assertTrue(sum.error() > 0.9 * SOUND.estimate(Quantities.BFE_SUM_RULE).error());
    }

    @Test
    void aReopenedResultGivesTheSamePage(@TempDir Path folder) {
        ResultFolder.write(SOUND, folder, false, "", Progress.SILENT);
        Result reopened = ResultFolder.read(folder);
        assertEquals(SOUND.section(DataAndModel.KIND), reopened.section(DataAndModel.KIND));
        assertEquals(Report.html(SOUND), Report.html(reopened));
    }

    @Test
    void likeFlatsAreAveragedInACombination() {
        Result other = Trial.of(DETECTOR + "fast-axis=y alpha-h=3 alpha-v=1 seed=2", "grid=4x4")
                .result();
        Result both = Combination.of(List.of(new Parts.Named("a", SOUND), new Parts.Named("b", other)));
        ModelSeries one = series(SOUND, PlottedStatistic.KERNEL_CENTRE);
        ModelSeries mean = series(both, PlottedStatistic.KERNEL_CENTRE);
        assertEquals(
                1,
                both.section(DataAndModel.KIND)
                        .orElseThrow()
                        .of(mean.statistic())
                        .size());
        assertEquals(Math.sqrt(0.5), mean(mean.values(ModelPoint::error)) / mean(one.values(ModelPoint::error)), 0.03);
        assertArrayEquals(
                mean.values(p -> (p.measured() - p.model()) / p.error()), mean.values(ModelPoint::residual), 1e-9);
    }
}
