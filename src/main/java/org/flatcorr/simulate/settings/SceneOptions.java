package org.flatcorr.simulate.settings;

import java.nio.file.Path;
import java.util.List;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionException;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Syntax;

/** The options that put stars, or any image, on top of the flats' even light. */
public final class SceneOptions {
    public static final double DEFAULT_SIGMA = 1;
    public static final double DEFAULT_PEAK = 3000;

    public static final Option<Integer> STARS = Option.of(
            "stars",
            Syntax.integer(4, 100_000),
            "Adds a grid of Gaussian stars to the flats, so many pixels apart. The even light is then off by default.");
    public static final Option<Double> STAR_SIGMA = Option.of(
            "star-sigma",
            Syntax.real(0.4, 10),
            "The width of a Gaussian star before it is binned, in pixels. Default: 1.");
    public static final Option<Double> STAR_PEAK = Option.of(
            "star-peak",
            Syntax.real(0, 1e7),
            "The charge per frame time in the brightest pixel of a centred star, in e. Default: 3000.");
    public static final Option<Path> SCENE = Option.of(
            "scene",
            Syntax.file("FILE"),
            "Adds an image to the flats, in e per frame time. It has the array's size, or a whole multiple of it in finer"
                    + " pixels. The even light is then off by default.");

    static final List<Option<?>> ALL = List.of(STARS, STAR_SIGMA, STAR_PEAK, SCENE);

    private SceneOptions() {}

    /** The values with the even light off, if there is a scene and they do not set that light. */
    public static OptionValues withSky(OptionValues values) {
        LabOptions.checkNeeds(values, STARS, List.of(STAR_SIGMA, STAR_PEAK));
        if (!values.has(STARS) && !values.has(SCENE)) {
            return values;
        }
        for (Option<?> option :
                List.of(ResetGrid.GRID, VisibleLight.QUANTUM_YIELD, LabOptions.LAMP_DRIFT, LabOptions.TRAP_RELEASE)) {
            if (values.has(option)) {
                throw new OptionException(
                        option, "Option " + option.name() + " is not simulated with stars or a scene. Give only one.");
            }
        }
        if (Variations.given(values).stream().anyMatch(variation -> variation.what() == Variation.Varied.BFE)) {
            throw new OptionException(
                    SimulationOptions.VARY,
                    "A kernel that varies is not simulated with stars or a scene. Give only one.");
        }
        return values.has(SimulationOptions.FLUX) || values.has(SimulationOptions.CHARGE_PER_FRAME)
                ? values
                : values.with(SimulationOptions.CHARGE_PER_FRAME, DetectorSettings.darkCharge(values));
    }
}
