package org.flatcorr.result.section.diffusion;

import java.util.List;
import org.flatcorr.result.SectionKind;

/** The kinds of section that only {@code diffusion} makes. */
public final class DiffusionSections {
    /** In the order in which they are stored and shown. */
    public static final List<SectionKind<?>> KINDS = List.of(PairFit.KIND, HeldInfrared.KIND);

    private DiffusionSections() {}
}
