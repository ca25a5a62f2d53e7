package org.flatcorr.plugin.view;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flatcorr.plugin.view.ResultWindows.Stage;
import org.flatcorr.report.ReportCharts;
import org.flatcorr.report.figure.KernelView;
import org.flatcorr.report.figure.Maps;
import org.flatcorr.result.Column;
import org.flatcorr.result.KernelParts;
import org.flatcorr.result.Result;
import org.flatcorr.result.Section;
import org.flatcorr.result.Wording;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.result.section.MechanismSlopes;
import org.flatcorr.result.section.Sections;
import org.flatcorr.result.section.diagnostics.ChannelTable;
import org.flatcorr.result.section.diagnostics.KernelProfile;
import org.flatcorr.result.store.PixelImage;

/** What one stage shows of a result. A stage of which the result has no value shows all of it. */
record StagePart(Result result, Stage stage) {
    private static final List<Quantity> KERNEL = Stream.of(
                    Quantities.IPNL.all(),
                    Quantities.BFE.all(),
                    List.of(Quantities.SUM_A, Quantities.BFE_SUM_RULE, Quantities.NLIPC_H, Quantities.NLIPC_V))
            .flatMap(List::stream)
            .toList();

    private static final List<Quantity> TESTS = List.of(
            Quantities.SLOPE_2A,
            Quantities.SLOPE_2B,
            Quantities.SLOPE_3,
            Quantities.M2_A00,
            Quantities.M2_BETA,
            Quantities.M2_SUM_A,
            Quantities.M3_IPNL);

    StagePart {
        Stage asked = stage;
        if (result.columns().stream().noneMatch(column -> belongs(result, asked, column.quantity()))) {
            stage = Stage.ALL;
        }
    }

    private static boolean belongs(Result result, Stage stage, Quantity quantity) {
        return switch (stage) {
            case ALL -> true;
            case BASIC -> !KERNEL.contains(quantity) && !TESTS.contains(quantity);
            case KERNEL -> KERNEL.contains(quantity);
            case ADVANCED -> belongs(result, Stage.BASIC, quantity) || quantity.equals(Wording.kernelCentre(result));
            case TESTS -> TESTS.contains(quantity);
        };
    }

    String title() {
        return switch (stage) {
            case ALL -> result.provenance().study().title();
            case BASIC -> "Basic characterization";
            case KERNEL -> "Kernel";
            case ADVANCED -> "Advanced characterization";
            case TESTS -> "BFE or NL-IPC?";
        };
    }

    /** The values to look at first. */
    List<Column> headline() {
        Quantities.KernelQuantities kernel = Wording.kernel(result);
        return switch (stage) {
            case TESTS -> columns();
            case KERNEL ->
                Stream.concat(
                                Stream.of(kernel.at(0, 0)),
                                KERNEL.stream()
                                        .filter(quantity -> !kernel.values().contains(quantity)))
                        .filter(quantity -> !Wording.isOfOtherKernel(result, quantity))
                        .flatMap(quantity -> result.find(quantity).stream())
                        .toList();
            case ALL, BASIC, ADVANCED -> own(Wording.headline(result));
        };
    }

    /** The table by output channel, which belongs with gain and IPC. */
    Optional<ChannelTable> channels() {
        return stage == Stage.KERNEL || stage == Stage.TESTS ? Optional.empty() : ChannelTable.of(result);
    }

    List<Column> columns() {
        return own(result.columns());
    }

    List<Column> maps() {
        return own(Maps.all(result));
    }

    List<Column> mapsWithErrors() {
        return maps().stream().filter(Column::hasErrors).toList();
    }

    List<Section> sections() {
        return Sections.of(result).stream()
                .filter(section -> switch (stage) {
                    case ALL -> true;
                    case KERNEL -> section instanceof KernelParts;
                    case TESTS -> section instanceof MechanismSlopes;
                    case BASIC, ADVANCED -> !(section instanceof KernelParts || section instanceof MechanismSlopes);
                })
                .toList();
    }

    List<PixelImage> pixelImages() {
        return sections().stream()
                .flatMap(section -> section.pixelImages().stream())
                .toList();
    }

    List<KernelView> kernels() {
        return stage == Stage.ALL || stage == Stage.KERNEL ? KernelView.of(result) : List.of();
    }

    /** The report's plots, each with its residuals below it. */
    List<Chart> charts() {
        List<Chart> tests = result.section(MechanismSlopes.KIND)
                .map(section -> section.charts(result))
                .orElse(List.of());
        List<Chart> kernel = KernelProfile.of(result).map(KernelProfile::charts).orElse(List.of());
        List<String> others =
                Stream.concat(tests.stream(), kernel.stream()).map(Chart::title).toList();
        return switch (stage) {
            case ALL -> joined(ReportCharts.of(result));
            case TESTS -> tests;
            case KERNEL -> kernel;
            case BASIC, ADVANCED ->
                joined(ReportCharts.of(result)).stream()
                        .filter(chart -> !others.contains(chart.title()))
                        .toList();
        };
    }

    /** Undoes {@link Chart#panels}, which names residuals after the plot that they follow. */
    private static List<Chart> joined(List<Chart> panels) {
        List<Chart> charts = new ArrayList<>();
        for (Chart panel : panels) {
            int last = charts.size() - 1;
            if (last >= 0 && panel.title().equals(charts.get(last).title() + ": residuals")) {
                Chart above = charts.get(last);
                charts.set(
                        last,
                        new Chart(
                                above.title(),
                                above.caption(),
                                above.xLabel(),
                                above.yLabel(),
                                above.series(),
                                above.logX(),
                                above.logY(),
                                Optional.of(panel)));
            } else {
                charts.add(panel);
            }
        }
        return charts;
    }

    private List<Column> own(List<Column> columns) {
        return columns.stream()
                .filter(column -> belongs(result, stage, column.quantity()))
                .toList();
    }
}
