package org.flatcorr.measure.ramp;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flatcorr.model.time.FrameRange;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.ramp.Ramp;

/**
 * What the whole-ramp fit reads. Every flat gives its mean ramp, and those in a comparison give statistics too.
 *
 * @param flats in the order of reading, in which the members of a comparison follow each other
 * @param sinceReset the read pattern of the longest flat, timed from the reset
 * @param levels the lamp levels, brightest first
 * @param comparisons at least one; whole levels come first, brightest first
 * @param darks what is read of the darks; empty if there are none that can be used
 */
public record RampPlan(
        List<Ramp> flats,
        ReadPattern sinceReset,
        List<LevelFlats> levels,
        List<Comparison> comparisons,
        Optional<Darks> darks) {
    /**
     * The part of the darks in use.
     *
     * @param stretches the frames of a dark that count as one exposure: all that are used, or two halves
     */
    public record Darks(RampDesign design, List<FrameRange> stretches) {
        /**
         * Takes from the darks the frames of a range, or as many as they have. A single dark is cut into two halves,
         * so that its fixed pattern still cancels. Empty if too little is left.
         *
         * @param darkFrames the number of frames that all darks have
         */
        public static Optional<Darks> of(ReadPattern sinceReset, FrameRange range, int darks, int darkFrames) {
            int parts = darks == 1 ? 2 : 1;
            int available = darks == 1 ? darkFrames : Math.min(darkFrames, range.last());
            int skipped = Math.min(range.first() - 1, available - parts * RampDesign.MIN_FRAMES);
            if (darks == 0 || skipped < 0 || (darks == 1 && !sinceReset.isPeriodic())) {
                return Optional.empty();
            }
            int count = Math.min(range.count(), (available - skipped) / parts);
            int timed = Math.min(skipped, sinceReset.frames() - count);
            return Optional.of(new Darks(
                    RampDesign.forDarks(sinceReset.slice(timed + 1, timed + count)),
                    IntStream.range(0, parts)
                            .mapToObj(k -> new FrameRange(skipped + k * count + 1, skipped + (k + 1) * count))
                            .toList()));
        }
    }

    /** This plan for visible light, which needs one more statistic of the flats and of the darks. */
    public RampPlan withTilt() {
        return new RampPlan(
                flats,
                sinceReset,
                levels,
                comparisons.stream()
                        .map(one -> new Comparison(one.design().withTilt(), one.members()))
                        .toList(),
                darks.map(used -> new Darks(used.design().withTilt(), used.stretches())));
    }

    /** The frames of the brightest level. */
    public FrameRange range() {
        return levels.get(0).range();
    }

    /** The index of a flat's level. */
    public int levelOf(int flat) {
        return IntStream.range(0, levels.size())
                .filter(level -> levels.get(level).flats().contains(flat))
                .findFirst()
                .orElseThrow();
    }

    /** The times of a level's frames. */
    public ReadPattern pattern(int level) {
        return sinceReset.slice(levels.get(level).range());
    }

    public String name(int flat) {
        return flats.get(flat).name();
    }

    /** The names of a level's flats. */
    public List<String> names(int level) {
        return levels.get(level).flats().stream().map(this::name).toList();
    }
}
