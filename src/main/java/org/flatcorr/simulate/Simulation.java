package org.flatcorr.simulate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Text;
import org.flatcorr.base.Workers;
import org.flatcorr.model.Detector;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Setting;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.simulate.charge.Defect;
import org.flatcorr.simulate.charge.Setup;
import org.flatcorr.simulate.random.Deviates;
import org.flatcorr.simulate.settings.DetectorSettings;
import org.flatcorr.simulate.settings.Exposure;
import org.flatcorr.simulate.settings.NoiseLevels;
import org.flatcorr.simulate.settings.SimulationOptions;

/**
 * A simulated detector and its flats and darks. The same options give the same pixels, whatever the number of threads;
 * and an exposure does not change with the number of others, unless the lamp varies.
 */
public final class Simulation {
    private final OptionValues values;
    private final Setup setup;
    private final List<Ramp> noiseCubes;
    private final int threads;

    private Simulation(OptionValues values, Setup setup, List<Ramp> noiseCubes, int threads) {
        this.values = values;
        this.setup = setup;
        this.noiseCubes = noiseCubes;
        this.threads = threads;
    }

    /** The simulation that {@link SimulationOptions} describe; an {@link InputException} if they do not fit together. */
    public static Simulation of(OptionValues given) {
        OptionValues values = DetectorSettings.withKernelRead(
                given.get(SimulationOptions.HXRG_NOISE) ? NoiseLevels.HXRG.overriddenBy(given) : given);
        return new Simulation(
                values, Setup.of(values), List.of(), Runtime.getRuntime().availableProcessors());
    }

    public Simulation withThreads(int count) {
        return new Simulation(values, setup, noiseCubes, count);
    }

    /** This simulation with noise in e added to each frame. The flats take the cubes in turn, and then the darks. */
    public Simulation withNoiseCubes(List<Ramp> cubes) {
        Geometry geometry = geometry();
        int frames = plan().stream().mapToInt(e -> e.pattern().frames()).max().orElse(0);
        for (Ramp cube : cubes) {
            Geometry own = cube.geometry();
            if (own.width() != geometry.width() || own.height() != geometry.height() || cube.frames() < frames) {
                throw new InputException(Text.format(
                        "The noise cube %s has %d frames of %dx%d pixels, but %d frames of %dx%d are simulated."
                                + " Change size and frames, or give another cube.",
                        cube.name(),
                        cube.frames(),
                        own.width(),
                        own.height(),
                        frames,
                        geometry.width(),
                        geometry.height()));
            }
        }
        return new Simulation(values, setup, List.copyOf(cubes), threads);
    }

    /** The truth: what a perfect analysis finds, which refers to the charge at the reset and the mean lamp level. */
    public Detector detector() {
        return DetectorSettings.seenFrom(setup.detector(), setup.resetLevel());
    }

    public Geometry geometry() {
        return setup.clocking().geometry();
    }

    public Polarity polarity() {
        return setup.converter().polarity();
    }

    /** Seconds per read. */
    public double frameTime() {
        return values.get(SimulationOptions.FRAME_TIME);
    }

    /** The dead and the hot pixels, in the order of the file. */
    public List<Defect> defects() {
        return setup.pixels().defects();
    }

    /** Every setting as used, which together give the same simulation again. */
    public List<Setting> settings() {
        return DetectorSettings.asUsed(values)
                .with(SimulationOptions.FRAMES, setup.schedule().flats().frames())
                .with(SimulationOptions.SUBSTEPS, setup.substeps())
                .with(SimulationOptions.CHANNELS, geometry().channels())
                .asSettings(SimulationOptions.ALL.stream()
                        .filter(option -> !option.equals(SimulationOptions.BFE_FILE))
                        .toList());
    }

    /** The flats, then the darks. The flats' lamp levels have a mean of exactly 1. */
    public List<Exposure> plan() {
        Deviates lamp = setup.random().branch(Deviates.Purpose.LAMP);
        double spread = values.get(SimulationOptions.LAMP_VARIATION) * Detector.PERCENT;
        double[] levels = IntStream.range(0, values.get(SimulationOptions.FLATS))
                .mapToDouble(i -> StrictMath.exp(spread * lamp.gaussian(i)))
                .toArray();
        double mean = Arrays.stream(levels).average().orElse(1);
        List<Exposure> plan = new ArrayList<>();
        for (int i = 0; i < levels.length; i++) {
            plan.add(
                    new Exposure(true, i + 1, levels[i] / mean, setup.schedule().flats()));
        }
        for (int i = 0; i < values.get(SimulationOptions.DARKS); i++) {
            plan.add(new Exposure(false, i + 1, 0, setup.schedule().darks()));
        }
        return plan;
    }

    /** The threads for {@link #start}, which stop when {@code progress} is cancelled. */
    public Workers workers(Progress progress) {
        return new Workers(threads, progress);
    }

    /** Begins one exposure of the {@link #plan}, to be taken a frame at a time. */
    public Integration start(Exposure exposure, Workers workers) {
        int place = exposure.number() - 1 + (exposure.isFlat() ? 0 : values.get(SimulationOptions.FLATS));
        Optional<Ramp> cube =
                noiseCubes.isEmpty() ? Optional.empty() : Optional.of(noiseCubes.get(place % noiseCubes.size()));
        return new Integration(setup, exposure, cube, workers);
    }

    /** Every exposure, in memory: two bytes for each pixel of each frame. */
    public Exposures exposures(Progress progress) {
        List<Exposure> plan = plan();
        double total = plan.stream().mapToInt(e -> e.pattern().frames()).sum();
        Geometry geometry = geometry();
        List<Ramp> flats = new ArrayList<>();
        List<Ramp> darks = new ArrayList<>();
        int done = 0;
        try (Workers workers = workers(progress)) {
            for (Exposure exposure : plan) {
                Integration integration = start(exposure, workers);
                List<short[]> frames = new ArrayList<>();
                for (int frame = 0; frame < exposure.pattern().frames(); frame++) {
                    frames.add(new short[geometry.width() * geometry.height()]);
                    integration.nextFrame(frames.get(frame));
                    progress.report("Simulating", ++done / total);
                }
                Ramp ramp = new Ramp(
                        exposure.name(),
                        "simulated in memory",
                        geometry,
                        exposure.pattern(),
                        OptionalDouble.of(frameTime()),
                        polarity(),
                        new MemorySource(geometry.width(), frames));
                (exposure.isFlat() ? flats : darks).add(ramp);
            }
        }
        return new Exposures(flats, darks, PixelMask.NONE);
    }
}
