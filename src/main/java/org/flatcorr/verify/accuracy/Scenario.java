package org.flatcorr.verify.accuracy;

import org.flatcorr.model.Detector;
import org.flatcorr.option.OptionValues;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.simulate.Simulation;
import org.flatcorr.simulate.settings.DetectorSettings;
import org.flatcorr.simulate.settings.SimulationOptions;

/** A simulated detector of the validation, as its differences from the paper's. */
enum Scenario {
    PAPER("Pure BFE", Scale.WHOLE, "frames=66 darks=3 dark-frames=37 hxrg-noise"),
    CONTROL("BFE alone", Scale.WHOLE, "frames=21 darks=2 alpha=0 beta=0 hxrg-noise"),
    NLIPC("Pure NL-IPC", Scale.WHOLE / 4, "frames=40 darks=2 dark-frames=21 bfe=none nlipc=0.15"),
    MIXED(
            "Mixture",
            Scale.WHOLE / 2,
            "frames=40 darks=2 dark-frames=10 bfe-scale=0.5 nlipc-h=0.1 nlipc-v=0.05 alpha-h=1.9 alpha-v=1.4"),
    NEITHER("Neither", Scale.WHOLE / 4, "frames=40 darks=2 dark-frames=10 bfe=none"),
    EFFICIENCY("Σa ≠ 0", Scale.WHOLE / 4, "frames=40 darks=2 dark-frames=10 sum-a=-0.3"),
    FLAWED(
            "All flaws",
            Scale.WHOLE / 2,
            "frames=50 darks=2 dark-frames=20 nlipc=0.05 sum-a=-0.2 alpha-h=1.9 alpha-v=1.4 alpha-d=0.15"
                    + " higher-orders=1e-12 flat-pattern=2 lamp-variation=3 dead-pixels=0.001 hot-pixels=0.001"
                    + " cosmic-rays=5 hxrg-noise stripes=6 read-noise=10 flat-read-noise=13 full-well=65000"
                    + " full-well-spread=3 saturated-value=0");

    private final String title;
    private final int arrays;
    private final String words;

    Scenario(String title, int arrays, String words) {
        this.title = title;
        this.arrays = arrays;
        this.words = words;
    }

    String title() {
        return title;
    }

    /** The number of arrays at full size. */
    int arrays() {
        return arrays;
    }

    /** As options of {@code simulate}. */
    String options() {
        return "--" + words.replace(" ", " --").replace('=', ' ');
    }

    OptionValues settings() {
        return SimulationOptions.parse(words);
    }

    /** One of the independent arrays that stand for the detector. */
    Simulation array(int index, SimulationOptions.Size size, int flats) {
        return Simulation.of(settings()
                .with(SimulationOptions.SIZE, size)
                .with(SimulationOptions.FLATS, flats)
                .with(SimulationOptions.SEED, ((name().hashCode() & 0xffff) << 12) + index));
    }

    Detector detector() {
        return DetectorSettings.truth(settings());
    }

    double truth(Quantity quantity) {
        return Quantities.of(detector()).get(quantity);
    }
}
