package org.flatcorr.simulate.settings;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.flatcorr.base.Text;
import org.flatcorr.model.Detector;
import org.flatcorr.model.Kernel;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.UnitSlip;
import org.flatcorr.simulate.text.KernelText;

/** What is allowed in the description of a detector, but is unlikely to be meant: wrong units, and idle options. */
public final class SettingsWarnings {
    /** The strongest kernels that have been published, of thick CCDs, are under a tenth of this, in ppm/e. */
    private static final double STRONGEST_KERNEL = 50;

    private SettingsWarnings() {}

    /** The warnings about values that are plainly in other units, or of the other sign. It reads any kernel file. */
    public static List<String> units(OptionValues values) {
        List<String> warnings = new ArrayList<>(kernel(values));
        BiConsumer<UnitSlip, Option<Double>> check = (unit, option) -> values.find(option)
                .flatMap(value -> unit.warning("Option " + option.name(), value))
                .ifPresent(warnings::add);
        Stream.of(
                        SimulationOptions.BETA,
                        SimulationOptions.SUM_A,
                        SimulationOptions.NLIPC,
                        SimulationOptions.NLIPC_H,
                        SimulationOptions.NLIPC_V,
                        LabOptions.TRAILING_GROWTH)
                .forEach(option -> check.accept(UnitSlip.PPM_PER_ELECTRON, option));
        Stream.of(SimulationOptions.ALPHA, SimulationOptions.ALPHA_H, SimulationOptions.ALPHA_V)
                .forEach(option -> check.accept(UnitSlip.PERCENT, option));
        check.accept(UnitSlip.DIAGONAL_PERCENT, SimulationOptions.ALPHA_D);
        return warnings;
    }

    private static List<String> kernel(OptionValues values) {
        Optional<Path> file = values.find(SimulationOptions.BFE_FILE);
        double scale = values.get(SimulationOptions.BFE_SCALE);
        Kernel typed = file.map(KernelText::read).orElseGet(() -> values.get(SimulationOptions.BFE));
        double largest = Math.abs(scale) * typed.largestMagnitude() / Detector.PPM;
        String name = file.map(path -> "the kernel in " + path).orElse("the kernel of option bfe");
        String subject = "The largest value of " + name + (scale == 1 ? "" : ", times bfe-scale,");
        List<String> warnings = new ArrayList<>();
        UnitSlip.PPM_PER_ELECTRON
                .warning(subject, largest)
                .ifPresent(warning -> warnings.add(warning + (scale == 1 ? " Or give --bfe-scale 1e6." : "")));
        if (largest > STRONGEST_KERNEL) {
            warnings.add(Text.format(
                    "%s is %.0f ppm/e, far above any detector's. Check its unit; --bfe-scale converts it.",
                    subject, largest));
        }
        if (scale > 0 && typed.at(0, 0) > 0 && typed.at(0, 0) == typed.largestMagnitude()) {
            warnings.add(
                    "The centre of " + name + " is positive, but a pixel shrinks as it fills, so the"
                            + " brighter-fatter effect has a negative one. If its sign is the other way round, give --bfe-scale -1.");
        }
        return warnings;
    }

    /**
     * The warnings about options that do nothing beside the others.
     *
     * @param given those that the user typed; a settings file holds idle ones by right
     * @param all those, over the values of any settings file
     */
    public static List<String> unread(OptionValues given, OptionValues all) {
        List<String> warnings = new ArrayList<>();
        if (!all.has(SimulationOptions.FLUX)) {
            warnings.addAll(given.unread("without flux", SimulationOptions.QE));
        }
        if (all.has(SimulationOptions.ALPHA_H) && all.has(SimulationOptions.ALPHA_V)) {
            warnings.addAll(given.unread("beside alpha-h and alpha-v", SimulationOptions.ALPHA));
        }
        if (all.has(SimulationOptions.NLIPC_H) && all.has(SimulationOptions.NLIPC_V)) {
            warnings.addAll(given.unread("beside nlipc-h and nlipc-v", SimulationOptions.NLIPC));
        }
        if (!all.has(SimulationOptions.BFE_FILE)
                && all.get(SimulationOptions.BFE).largestMagnitude() == 0) {
            warnings.addAll(given.unread("without a kernel", SimulationOptions.BFE_SCALE));
        }
        if (all.get(SimulationOptions.HOT_PIXELS) == 0) {
            warnings.addAll(given.unread("without hot-pixels", SimulationOptions.HOT_CURRENT));
        }
        if (all.get(SimulationOptions.COSMIC_RAYS) == 0) {
            warnings.addAll(given.unread("without cosmic-rays", SimulationOptions.COSMIC_CHARGE));
        }
        if (!all.has(SimulationOptions.FULL_WELL)) {
            warnings.addAll(given.unread("without full-well", SimulationOptions.FULL_WELL_SPREAD));
        }
        if (all.get(SimulationOptions.DARKS) == 0) {
            warnings.addAll(given.unread("without darks", SimulationOptions.DARK_FRAMES));
        }
        return warnings;
    }
}
