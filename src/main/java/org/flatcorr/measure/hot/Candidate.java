package org.flatcorr.measure.hot;

import java.util.List;
import org.flatcorr.model.Lag;

/**
 * An isolated pixel that is as bright as was asked for, and has yet to prove stable.
 *
 * @param excess its mean signal above its surroundings at the last frame that is sampled, in DN
 * @param background the pixels of its {@link Patch#RING} that give its background
 */
record Candidate(int x, int y, double excess, List<Lag> background) {}
