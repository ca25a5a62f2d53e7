package org.flatcorr.result.section.linearity;

import java.util.List;
import org.flatcorr.result.SectionKind;

/** The kinds of section that only {@code linearity} makes. */
public final class LinearitySections {
    /** In the order in which they are stored and shown. */
    public static final List<SectionKind<?>> KINDS = List.of(LinearityResiduals.KIND, PixelLinearity.KIND);

    private LinearitySections() {}
}
