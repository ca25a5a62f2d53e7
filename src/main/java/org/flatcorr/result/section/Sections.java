package org.flatcorr.result.section;

import java.util.List;
import java.util.stream.Stream;
import org.flatcorr.result.Correlations;
import org.flatcorr.result.FramesUsed;
import org.flatcorr.result.KernelParts;
import org.flatcorr.result.Result;
import org.flatcorr.result.Section;
import org.flatcorr.result.SectionKind;
import org.flatcorr.result.display.Chart;
import org.flatcorr.result.section.diagnostics.ChannelTable;
import org.flatcorr.result.section.diagnostics.DataAndModel;
import org.flatcorr.result.section.diffusion.DiffusionSections;
import org.flatcorr.result.section.hot.HotPixels;
import org.flatcorr.result.section.linearity.LinearitySections;
import org.flatcorr.result.section.noise.NoiseSections;
import org.flatcorr.result.section.pedestal.Pedestal;
import org.flatcorr.result.section.reset.ResetSections;

/** Every kind of {@link Section}. Storing, reading, combining and showing a result all go through this list. */
public final class Sections {
    /** In the order in which they are stored and shown. */
    public static final List<SectionKind<?>> KINDS = Stream.of(
                    DiffusionSections.KINDS,
                    ResetSections.KINDS,
                    NoiseSections.KINDS,
                    LinearitySections.KINDS,
                    List.<SectionKind<?>>of(
                            FramesUsed.KIND,
                            Goodness.KIND,
                            Correlations.KIND,
                            DataAndModel.KIND,
                            Consistency.KIND,
                            ExposureTable.KIND,
                            KernelParts.KIND,
                            MechanismSlopes.KIND,
                            ResponseCurve.KIND,
                            MeanRamp.KIND,
                            LampLevels.KIND,
                            MapSharing.KIND,
                            BiasSummary.KIND,
                            MaskImage.KIND,
                            Pedestal.KIND,
                            HotPixels.KIND))
            .flatMap(List::stream)
            .toList();

    private Sections() {}

    /** A result's sections, in the order of {@link #KINDS}. */
    public static List<Section> of(Result result) {
        return KINDS.stream()
                .<Section>flatMap(kind -> result.section(kind).stream())
                .toList();
    }

    /** Every plot that the result has the data for. */
    public static List<Chart> charts(Result result) {
        return of(result).stream()
                .flatMap(section -> section.charts(result).stream())
                .toList();
    }

    /** What the sections have to say beside the verdict, and then which output channels stand out. */
    public static List<String> remarks(Result result) {
        return Stream.concat(
                        of(result).stream().flatMap(section -> section.remarks(result).stream()),
                        ChannelTable.of(result).stream().flatMap(table -> table.notes().stream()))
                .toList();
    }
}
