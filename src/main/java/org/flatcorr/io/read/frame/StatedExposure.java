package org.flatcorr.io.read.frame;

import java.util.Map;
import java.util.Optional;
import org.flatcorr.model.time.ReadPattern;
import org.flatcorr.ramp.Region;
import org.flatcorr.ramp.Stated;

/**
 * What a file says about one exposure, beyond the times of its frames and how its array was read.
 *
 * @param keywords those of {@link Stated#keywords}
 * @param guideWindow the stored pixels that were reset and read again and again during the exposure, to guide on a star
 * @param stripe which part of the detector it covers, if the integrations of its file take turns
 */
public record StatedExposure(
        ResetTime reset,
        Map<String, String> keywords,
        Optional<Region> guideWindow,
        FlaggedPixels flagged,
        Optional<Stripe> stripe) {
    static final StatedExposure NOTHING =
            new StatedExposure(ResetTime.UNKNOWN, Map.of(), Optional.empty(), FlaggedPixels.NONE, Optional.empty());

    /** One of the {@code count} positions of a JWST superstripe exposure, numbered from 1. */
    public record Stripe(int number, int count) {}

    /** What the analysis is told, when the frames were read at these times. */
    public Stated at(ReadPattern pattern) {
        return new Stated(reset.on(pattern), keywords);
    }

    public StatedExposure with(FlaggedPixels others) {
        return new StatedExposure(reset, keywords, guideWindow, others, stripe);
    }

    public StatedExposure with(Stripe part) {
        return new StatedExposure(reset, keywords, guideWindow, flagged, Optional.of(part));
    }

    StatedExposure with(ResetTime other) {
        return new StatedExposure(other, keywords, guideWindow, flagged, stripe);
    }
}
