package org.flatcorr.report;

import java.util.List;
import org.flatcorr.result.Result;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.section.Sections;

/** The plots of a result's report, for a host that shows them in windows. */
public final class ReportCharts {
    private ReportCharts() {}

    /** Every plot but the maps' histograms, in the report's order. */
    public static List<Chart> of(Result result) {
        return Sections.charts(result);
    }
}
