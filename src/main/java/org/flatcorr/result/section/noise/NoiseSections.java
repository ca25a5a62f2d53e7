package org.flatcorr.result.section.noise;

import java.util.List;
import org.flatcorr.result.SectionKind;

/** The kinds of section that only {@code noise} makes. */
public final class NoiseSections {
    /** In the order in which they are stored and shown. */
    public static final List<SectionKind<?>> KINDS =
            List.of(PixelNoise.KIND, ChannelNoise.KIND, CodeWidths.KIND, DarkTable.KIND, SimulatorFile.KIND);

    private NoiseSections() {}
}
