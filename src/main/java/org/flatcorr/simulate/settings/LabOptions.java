package org.flatcorr.simulate.settings;

import java.util.List;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionException;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Syntax;
import org.flatcorr.simulate.text.ListSyntax;

/**
 * The options for effects that a laboratory meets and the detector model lacks. None changes the true values. None has
 * a fallback, so that stored settings name only those given, and pass {@link #check} when they are read again.
 */
public final class LabOptions {
    public static final double DEFAULT_TRAP_TIME = 4;
    public static final double DEFAULT_TELEGRAPH_SIZE = 120;
    public static final double DEFAULT_TELEGRAPH_RATE = 0.15;

    public static final Option<Double> TRAPS =
            real("traps", 0, 20, "The share of a pixel's charge that traps hold in equilibrium, in %.");
    public static final Option<Double> TRAP_TIME =
            real("trap-time", 0, 1e9, "The traps' time constant of capture, in frame times; 0 is at once. Default: 4.");
    public static final Option<Double> TRAP_SCATTER =
            real("trap-scatter", 0, 50, "Scatter of the pixels' trap densities, in % rms. Default: 0.");
    public static final Option<Double> TRAP_RELEASE = real(
            "trap-release",
            0,
            1e9,
            "The traps' time constant of release, in frame times. With it, trapped charge lasts into later exposures."
                    + " Default: each exposure starts with empty traps.");

    public static final Option<List<Double>> LAMP_DRIFT = Option.of(
            "lamp-drift",
            ListSyntax.of("X,...", Syntax.real(-100, 100)),
            "The rise of the light during a flat as long as the brightest, in %. A list gives each flat its own, and"
                    + " its last value repeats: 2,0 is the first flat alone.");
    public static final Option<Double> COUNT_RATE = real(
            "count-rate",
            -10,
            10,
            "Count-rate non-linearity: the growth of an electron's signal with the lamp's light, in % per decade.");

    public static final Option<Double> TRAILING_SLOW = real(
            "trailing-slow",
            -10,
            10,
            "The share that a pixel takes of its difference to the pixel read one line before it, in %.");
    public static final Option<Double> TRAILING_GROWTH = real(
            "trailing-growth", -10, 10, "The growth of the share in trailing-slow with the mean charge, in ppm/e.");
    public static final Option<Double> TRAILING_FAST = real(
            "trailing-fast",
            -10,
            10,
            "The share that a pixel takes of its difference to the pixel that its channel read just before it, in %.");

    public static final Option<Double> PATTERN_CHANGE = real(
            "pattern-change", 0, 30, "A further scatter of the pixels' response that differs between flats, in % rms.");
    public static final Option<List<Integer>> PATTERN_GROUPS = Option.of(
            "pattern-groups",
            ListSyntax.of("N,...", Syntax.integer(0, 1_000_000)),
            "A number for each flat, of which the last repeats, such as 0,0,1,1. Flats of one number share their"
                    + " pattern-change, and 0 has none. Default: each flat has its own.");

    public static final Option<Double> TELEGRAPH_PIXELS =
            real("telegraph-pixels", 0, 1, "The fraction of pixels whose level jumps between two values.");
    public static final Option<Double> TELEGRAPH_SIZE = real(
            "telegraph-size",
            0,
            1e5,
            "The largest jump of a telegraph pixel, in e; the smallest is 1/6 of it. Default: 120.");
    public static final Option<Double> TELEGRAPH_RATE =
            real("telegraph-rate", 0, 1, "The chance that a telegraph pixel jumps between two reads. Default: 0.15.");

    public static final Option<Double> BIAS_SCATTER =
            real("bias-scatter", 0, 1e4, "Scatter of the pixels' bias, the same in every exposure, in e rms.");
    public static final Option<Double> READ_NOISE_SCATTER =
            real("read-noise-scatter", 0, 30, "Scatter of the pixels' white noise, in % rms.");
    public static final Option<Double> DARK_CURRENT_SCATTER =
            real("dark-current-scatter", 0, 30, "Scatter of the pixels' dark current, in % rms.");
    public static final Option<Double> CODE_WIDTHS = real(
            "code-widths",
            0,
            20,
            "The converters' differential non-linearity: the scatter of their codes' widths, in % rms.");

    static final List<Option<?>> ALL = List.of(
            TRAPS,
            TRAP_TIME,
            TRAP_SCATTER,
            TRAP_RELEASE,
            LAMP_DRIFT,
            COUNT_RATE,
            TRAILING_SLOW,
            TRAILING_GROWTH,
            TRAILING_FAST,
            PATTERN_CHANGE,
            PATTERN_GROUPS,
            TELEGRAPH_PIXELS,
            TELEGRAPH_SIZE,
            TELEGRAPH_RATE,
            BIAS_SCATTER,
            READ_NOISE_SCATTER,
            DARK_CURRENT_SCATTER,
            CODE_WIDTHS);

    private LabOptions() {}

    /** Refuses an option that only describes an effect which was not asked for. */
    public static void check(OptionValues values) {
        checkNeeds(values, TRAPS, List.of(TRAP_TIME, TRAP_SCATTER, TRAP_RELEASE));
        checkNeeds(values, PATTERN_CHANGE, List.of(PATTERN_GROUPS));
        checkNeeds(values, TELEGRAPH_PIXELS, List.of(TELEGRAPH_SIZE, TELEGRAPH_RATE));
    }

    static void checkNeeds(OptionValues values, Option<?> main, List<Option<?>> dependents) {
        for (Option<?> dependent : dependents) {
            if (values.has(dependent) && !values.has(main)) {
                throw new OptionException(
                        dependent,
                        "Option " + dependent.name() + " does nothing by itself. Give " + main.name() + " too.");
            }
        }
    }

    private static Option<Double> real(String name, double min, double max, String help) {
        return Option.of(name, Syntax.real(min, max), help);
    }
}
