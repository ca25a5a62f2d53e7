package org.flatcorr.fit;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.flatcorr.fit.tiles.TileSelection;
import org.flatcorr.result.Column;
import org.flatcorr.result.Section;
import org.flatcorr.result.Verdict;

/**
 * What one of the three fits found, in readout orientation.
 *
 * @param selection the tiles that are left when the fit has rejected what it could not use
 * @param curveOrder the order of the polynomial through the mean ramp; empty for a flexible curve
 * @param state what the paper's three tests need of it
 */
public record FitOutcome(
        TileSelection selection,
        List<Column> columns,
        Optional<Verdict> verdict,
        List<Section> sections,
        OptionalInt curveOrder,
        List<String> warnings,
        FittedState state) {}
