package org.flatcorr.verify.accuracy;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.math3.stat.StatUtils;
import org.flatcorr.base.Text;
import org.flatcorr.result.quantity.Quantity;

/** Whether the errors in the ramp fit's maps describe their scatter about the truth. */
final class HonestErrors implements ValidationSection {
    private static final double SPREAD_TOLERANCE = 0.15;
    /** Each scalar and each value of both kernels, for two detectors. */
    private static final int MEANS = 2 * (Fitted.SCALARS.size() + Fitted.BFE.size() + Fitted.IPNL.size());

    @Override
    public List<Run> runs() {
        return List.of(Run.ramp(Scenario.PAPER, Run.FEW), Run.ramp(Scenario.MIXED, Run.FEW));
    }

    @Override
    public void print(Function<Run, Pooled> results, ValidationPage page) {
        page.table(
                "Errors of the maps",
                "The mean and the spread of (value − truth)/error over the n super-pixels, from the ramp fit of 3 flats."
                        + " A kernel's row gives the range over its 25 values. Target: each spread from 0.85 to 1.15,"
                        + " and each mean within " + ValidationPage.limitInWords(MEANS)
                        + ". A mean's error is the detector-wide one over a super-pixel's, since the"
                        + " maps share parameters. \"Arrays\" is the rms of the same ratio for the arrays' detector-wide values.",
                "Detector",
                "Quantity",
                "n",
                "Mean",
                "Spread",
                "Arrays",
                "Target");
        for (Run run : runs()) {
            Pooled pooled = results.apply(run);
            Fitted.SCALARS.forEach(quantity -> row(page, pooled, ValidationPage.key(quantity), List.of(quantity)));
            row(page, pooled, "`bfe_*`", Fitted.BFE);
            row(page, pooled, "`ipnl_*`", Fitted.IPNL);
        }
    }

    private static void row(ValidationPage page, Pooled pooled, String name, List<Quantity> quantities) {
        List<double[]> pulls = quantities.stream().map(pooled::mapPulls).toList();
        int count = pulls.get(0).length;
        DoubleSummaryStatistics means =
                pulls.stream().mapToDouble(StatUtils::mean).summaryStatistics();
        DoubleSummaryStatistics spreads = pulls.stream()
                .mapToDouble(all -> Math.sqrt(StatUtils.variance(all)))
                .summaryStatistics();
        boolean centred = Math.max(-means.getMin(), means.getMax())
                <= ValidationPage.limit(MEANS) * pooled.errorOfMeanPull(quantities.get(0));
        boolean unit = Math.max(1 - spreads.getMin(), spreads.getMax() - 1) <= SPREAD_TOLERANCE * pooled.slack();
        double[] arrays = quantities.stream()
                .map(pooled::arrayPulls)
                .flatMapToDouble(Arrays::stream)
                .toArray();
        page.row(
                pooled.run().scenario().title(),
                name,
                count,
                range("%+.2f", means),
                range("%.2f", spreads),
                Text.format("%.2f", Math.sqrt(StatUtils.sumSq(arrays) / arrays.length)),
                page.target(centred && unit));
    }

    private static String range(String pattern, DoubleSummaryStatistics values) {
        return Text.format(pattern, values.getMin())
                + (values.getCount() > 1 ? " to " + Text.format(pattern, values.getMax()) : "");
    }
}
