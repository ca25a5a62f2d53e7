package org.flatcorr.measure.ramp;

import java.util.List;

/** The statistics of each tile's flats, and of its darks if the plan has any. */
public record RampMeasurement(RampPlan plan, List<RampStatistics> flats, List<RampStatistics> darks) {}
