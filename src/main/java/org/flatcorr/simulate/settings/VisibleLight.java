package org.flatcorr.simulate.settings;

import java.util.List;
import java.util.Optional;
import org.flatcorr.model.Detector;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionException;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Syntax;
import org.flatcorr.simulate.text.ListSyntax;

/**
 * Light whose photons may free two electrons, which diffuse apart (Givans et al. 2022, PASP 134, 014001).
 *
 * @param quantumYield ω, the chance of a second electron
 * @param xx with {@code yy} and {@code xy}, the covariance of one electron's diffusion, in pixels²
 */
public record VisibleLight(double quantumYield, double xx, double yy, double xy) {
    public static final Option<Double> QUANTUM_YIELD = Option.of(
            "quantum-yield",
            Syntax.real(0, 100),
            "Visible light: the chance that a photon frees a second electron, in %.");
    public static final Option<List<Double>> DIFFUSION = Option.of(
            "diffusion",
            ListSyntax.of("XX,YY,XY", Syntax.real(-1, 1)),
            "The covariance of an electron's diffusion under visible light, in square pixels. Default: 0,0,0.");

    /** Empty for infrared light. */
    public static Optional<VisibleLight> of(OptionValues values) {
        LabOptions.checkNeeds(values, QUANTUM_YIELD, List.of(DIFFUSION));
        List<Double> c = values.find(DIFFUSION).orElse(List.of(0.0, 0.0, 0.0));
        if (c.size() != 3 || c.get(0) < 0 || c.get(1) < 0 || c.get(2) * c.get(2) > c.get(0) * c.get(1)) {
            throw new OptionException(
                    DIFFUSION,
                    "Option diffusion is no covariance. Give XX,YY,XY, where XX and YY are 0 or more, and XY squared is"
                            + " at most XX times YY.");
        }
        return values.find(QUANTUM_YIELD)
                .map(percent -> new VisibleLight(percent * Detector.PERCENT, c.get(0), c.get(1), c.get(2)));
    }
}
