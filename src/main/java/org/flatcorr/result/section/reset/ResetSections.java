package org.flatcorr.result.section.reset;

import java.util.List;
import org.flatcorr.result.SectionKind;

/** The kinds of section that only {@code single-pixel-reset} makes. */
public final class ResetSections {
    /** In the order in which they are stored and shown. */
    public static final List<SectionKind<?>> KINDS =
            List.of(ResetExposures.KIND, SharesByLevel.KIND, ResetChannels.KIND, FlatsComparison.KIND);

    private ResetSections() {}
}
