package org.flatcorr.fit;

import org.apache.commons.math3.special.Gamma;

/** How well the model describes the statistics pooled over the detector. */
public record Goodness(double chiSquared, int degreesOfFreedom) {
    /** The chance of a worse fit if the model is right. */
    public double probability() {
        return degreesOfFreedom < 1 ? 1 : Gamma.regularizedGammaQ(degreesOfFreedom / 2.0, chiSquared / 2);
    }
}
