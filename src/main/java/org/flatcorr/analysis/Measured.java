package org.flatcorr.analysis;

import java.util.List;
import java.util.Optional;
import org.flatcorr.fit.exposures.Screening;
import org.flatcorr.measure.paper.PaperStatistics;
import org.flatcorr.measure.ramp.RampMeasurement;
import org.flatcorr.result.Section;

/**
 * What a {@link Measurement} found in the pixels.
 *
 * @param paper empty unless a method of the paper was asked for
 * @param sections for the result, whatever the fit
 */
record Measured(
        Optional<RampMeasurement> ramp,
        Optional<Screening> screening,
        List<PaperStatistics> paper,
        List<Section> sections,
        List<String> warnings) {}
