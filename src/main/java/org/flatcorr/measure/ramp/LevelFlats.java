package org.flatcorr.measure.ramp;

import java.util.List;
import org.flatcorr.model.time.FrameRange;

/**
 * The flats of one lamp level, which are of about one brightness and length. See "Lamp levels" in docs/ramp-fit.md.
 *
 * @param flats their places in {@link RampPlan#flats}
 * @param range the frames that are used of each
 */
public record LevelFlats(List<Integer> flats, FrameRange range) {}
