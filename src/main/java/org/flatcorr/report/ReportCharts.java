package org.flatcorr.report;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flatcorr.report.figure.Maps;
import org.flatcorr.result.Column;
import org.flatcorr.result.Result;
import org.flatcorr.result.Section;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.section.diagnostics.KernelProfile;

/** The plots of a result's report, for a host that shows them in windows. */
public final class ReportCharts {
    private ReportCharts() {}

    /** Every plot but the maps' histograms, in the report's order. Residuals follow their plot as one of their own. */
    public static List<Chart> of(Result result) {
        Stream<Chart> kernel = KernelProfile.of(result).stream().flatMap(profile -> profile.charts().stream());
        Stream<Chart> others = charts(result, Report.sections(result, false));
        return Stream.concat(
                        charts(result, Report.sections(result, true)),
                        Report.leadsWithKernel(result) ? Stream.concat(kernel, others) : Stream.concat(others, kernel))
                .flatMap(chart -> chart.panels().stream())
                .toList();
    }

    /** The histograms of the report's maps. Each caption says whether the map has structure above its noise. */
    public static List<Chart> histograms(Result result) {
        return Maps.chief(result).stream()
                .flatMap(map -> histogram(result, map).stream())
                .toList();
    }

    /** That of any map, unless it has too few values, or only one. */
    public static Optional<Chart> histogram(Result result, Column map) {
        return MapNoise.of(result, map).map(MapNoise::histogram);
    }

    private static Stream<Chart> charts(Result result, List<Section> sections) {
        return sections.stream().flatMap(section -> section.charts(result).stream());
    }
}
