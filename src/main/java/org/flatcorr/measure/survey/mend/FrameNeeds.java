package org.flatcorr.measure.survey.mend;

import java.util.Optional;
import java.util.OptionalDouble;
import org.flatcorr.model.time.FrameRange;

/**
 * What the user and the fit ask of the frames.
 *
 * @param reset the reset frame, if the user gave one
 * @param chosen the frames that the user's options span, if they name any
 * @param even whether the frames must be evenly spaced, as for the paper's methods
 */
public record FrameNeeds(OptionalDouble reset, Optional<FrameRange> chosen, boolean even) {}
