package org.flatcorr.fit;

import java.util.List;
import java.util.Optional;
import org.flatcorr.result.Column;
import org.flatcorr.result.Verdict;
import org.flatcorr.result.section.Goodness;
import org.flatcorr.result.section.MeanRamp;

/**
 * What one of the three fits found, in readout orientation.
 *
 * @param curveOrder the order of the polynomial through the mean ramp
 */
public record FitOutcome(
        List<Column> columns,
        Optional<Verdict> verdict,
        Optional<Goodness> goodness,
        MeanRamp meanRamp,
        int curveOrder,
        List<String> warnings,
        FittedState basis) {}
