package org.flatcorr.plugin.view;

import java.util.Comparator;
import java.util.List;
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

    /** The kernels with that of {@link Wording#kernelCentre} first. */
    static List<KernelView> chiefFirst(Result result, List<KernelView> kernels) {
        Quantity centre = Wording.kernelCentre(result);
        return kernels.stream()
                .sorted(Comparator.comparing(
                        kernel -> !kernel.quantities().at(0, 0).equals(centre)))
                .toList();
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

    /** The values to look at first. Of the kernels, only that of {@link Wording#kernelCentre} is among them. */
    List<Column> headline() {
        if (stage == Stage.TESTS) {
            return columns();
        }
        boolean bfe = Wording.kernelCentre(result).equals(Quantities.BFE.at(0, 0));
        List<Quantity> otherKernel = (bfe ? Quantities.IPNL : Quantities.BFE).all();
        return own(result.provenance().study().headline().stream()
                .filter(quantity -> !otherKernel.contains(quantity))
                .flatMap(quantity -> result.find(quantity).stream())
                .toList());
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

    List<Chart> charts() {
        List<Chart> tests = result.section(MechanismSlopes.KIND)
                .map(section -> section.charts(result))
                .orElse(List.of());
        List<String> titles = tests.stream().map(Chart::title).toList();
        return switch (stage) {
            case ALL -> ReportCharts.of(result);
            case TESTS -> tests;
            case KERNEL -> List.of();
            case BASIC, ADVANCED ->
                ReportCharts.of(result).stream()
                        .filter(chart -> !titles.contains(chart.title()))
                        .toList();
        };
    }

    private List<Column> own(List<Column> columns) {
        return columns.stream()
                .filter(column -> belongs(result, stage, column.quantity()))
                .toList();
    }
}
