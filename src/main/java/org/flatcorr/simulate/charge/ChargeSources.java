package org.flatcorr.simulate.charge;

import java.util.Optional;

/**
 * What brings charge to the pixels during one exposure.
 *
 * @param rates the even light and the dark current
 * @param typical the value of most {@code rates} at the start
 * @param areas how the pixels' areas change, which is all that those two feel of the BFE
 * @param pairs empty in the infrared
 * @param scene empty for flats and darks
 */
public record ChargeSources(
        PixelRates rates,
        double typical,
        AreaChange areas,
        Optional<ElectronPairs> pairs,
        Optional<MovingEdges> scene) {}
