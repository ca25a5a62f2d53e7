package org.flatcorr.measure.ramp;

import java.util.List;
import org.flatcorr.model.time.FrameRange;

/**
 * Flats of about one brightness and length: a lamp level.
 *
 * @param flats their places in {@link RampPlan#flats}
 * @param range the frames that are used of each
 */
public record LevelFlats(List<Integer> flats, FrameRange range) {}
