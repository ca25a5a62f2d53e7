package org.flatcorr.fit.ramp;

import java.util.List;
import org.flatcorr.base.Workers;
import org.flatcorr.result.Section;

/** The sections that let a reader judge a ramp fit. */
final class RampDiagnostics {
    private RampDiagnostics() {}

    static List<Section> of(RampData data, RampSolution solution, RampFit.Choices choices, Workers workers) {
        return List.of();
    }
}
