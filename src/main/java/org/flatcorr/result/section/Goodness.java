package org.flatcorr.result.section;

import java.util.List;
import org.apache.commons.math3.special.Gamma;

/** How well the model describes the statistics pooled over the detector. */
public record Goodness(double chiSquared, int degreesOfFreedom) {
    /** The goodness of independent fits together. */
    public static Goodness sum(List<Goodness> parts) {
        return new Goodness(
                parts.stream().mapToDouble(Goodness::chiSquared).sum(),
                parts.stream().mapToInt(Goodness::degreesOfFreedom).sum());
    }

    /** The chance of a worse fit if the model is right. */
    public double probability() {
        return degreesOfFreedom < 1 ? 1 : Gamma.regularizedGammaQ(degreesOfFreedom / 2.0, chiSquared / 2);
    }
}
