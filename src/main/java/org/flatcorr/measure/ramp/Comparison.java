package org.flatcorr.measure.ramp;

import java.util.List;
import org.flatcorr.model.time.ReadPattern;

/**
 * Flats whose differences give one set of statistics. Their fixed pattern cancels only between equal signals, so these
 * are either the flats of one lamp level, or two lone flats of which the fainter is taken at longer steps. See "Lamp
 * levels" in docs/ramp-fit.md.
 *
 * @param design the statistics, timed as the first member's frames are
 */
public record Comparison(RampDesign design, List<Member> members) {
    /**
     * One flat's part.
     *
     * @param flat its place in {@link RampPlan#flats}
     * @param frames its frames, one for each of the design's
     * @param slowness the ratio of those frames' times to the design's: 2 for a flat taken at every second frame
     */
    public record Member(int flat, int[] frames, double slowness) {}

    /** All flats of a level, over its range. */
    public static Comparison of(LevelFlats level, ReadPattern sinceReset) {
        return new Comparison(
                RampDesign.forFlats(sinceReset.slice(level.range())),
                level.flats().stream()
                        .map(flat -> new Member(flat, level.range().frames(), 1))
                        .toList());
    }

    /** The members' mean time over the design's. Noise that builds up with time is that much larger in a contrast. */
    public double meanSlowness() {
        return members.stream().mapToDouble(Member::slowness).average().orElseThrow();
    }
}
