package org.flatcorr.fit.pooled;

import java.util.List;
import java.util.Optional;
import org.flatcorr.model.Lag;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;

/**
 * One unknown of a fit. The solver, the maps and the errors all work from this declaration, so a new parameter needs
 * only a place in a model's {@link ParameterSet} and in its prediction.
 *
 * @param quantity what it is reported as; empty for one that is fitted only to keep it out of the others
 * @param name unique among parameters
 */
public record Parameter(String name, Scaling scaling, Optional<Quantity> quantity) {
    /**
     * The form that a parameter has inside a fit. Gain and IPC are fitted as 1/g and α/g. At a given rate, the shot
     * noise in DN² is homogeneous of degree one in those, so a linear step from the detector's solution stays exact for
     * a tile of another gain or brightness.
     */
    public enum Scaling {
        /** 1/g in DN/e, reported as g. */
        INVERSE_GAIN,
        /** A fraction over the gain, reported in %. */
        OVER_GAIN,
        /** In 1/e, reported in ppm/e. */
        PER_ELECTRON,
        /** A noise covariance in DN². It enters the statistics linearly. */
        VARIANCE
    }

    /** The size of a {@link #nudge}, as a fraction of the statistics that it changes. */
    private static final double NUDGE = 1e-6;

    public static final Parameter INVERSE_GAIN = of(Quantities.GAIN, Scaling.INVERSE_GAIN);

    /** The couplings of the IPC kernel K (Hirata &amp; Choi 2020, eq. 8). */
    public static final Parameter ALPHA_H = of(Quantities.ALPHA_H, Scaling.OVER_GAIN);

    public static final Parameter ALPHA_V = of(Quantities.ALPHA_V, Scaling.OVER_GAIN);
    public static final Parameter ALPHA_D = of(Quantities.ALPHA_D, Scaling.OVER_GAIN);

    /** The 25 values of the kernel a′ (eq. 5), in the order of {@link Lag#MEASURED}. */
    public static final List<Parameter> KERNEL = Quantities.BFE.values().stream()
            .map(value -> of(value, Scaling.PER_ELECTRON))
            .toList();

    /** a′(0,0). */
    public static final Parameter CENTRE = of(Quantities.BFE.at(0, 0), Scaling.PER_ELECTRON);

    public static Parameter of(Quantity quantity, Scaling scaling) {
        return new Parameter(quantity.key(), scaling, Optional.of(quantity));
    }

    /** A parameter that is fitted, but not reported. */
    public static Parameter nuisance(String name, Scaling scaling) {
        return new Parameter(name, scaling, Optional.empty());
    }

    /** What it is reported as in a file whose fast axis is y. */
    public Optional<Quantity> partner() {
        return quantity.map(Quantities::transposed);
    }

    /**
     * A small change of this parameter, for derivatives and as the measure of convergence.
     *
     * @param rate the signal per frame time, in DN
     * @param duration the time from the reset to the last frame
     */
    double nudge(double inverseGain, double rate, double duration) {
        return NUDGE
                * switch (scaling) {
                    case INVERSE_GAIN, OVER_GAIN -> inverseGain;
                    case PER_ELECTRON -> inverseGain / (rate * duration);
                    case VARIANCE -> inverseGain * rate;
                };
    }

    /**
     * The factor on this parameter when a tile was solved as if it were {@code brightness} times fainter than it is.
     */
    double rescaling(double brightness) {
        return switch (scaling) {
            case INVERSE_GAIN, OVER_GAIN -> brightness;
            case PER_ELECTRON -> 1;
            case VARIANCE -> brightness * brightness;
        };
    }
}
