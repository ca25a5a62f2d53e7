package org.flatcorr.simulate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Progress;
import org.flatcorr.base.Text;
import org.flatcorr.base.Workers;
import org.flatcorr.model.Detector;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Setting;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.PixelMask;
import org.flatcorr.ramp.Polarity;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.ramp.Region;
import org.flatcorr.ramp.Stated;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.simulate.charge.Defect;
import org.flatcorr.simulate.charge.Scene;
import org.flatcorr.simulate.random.Deviates;
import org.flatcorr.simulate.settings.DetectorSettings;
import org.flatcorr.simulate.settings.Exposure;
import org.flatcorr.simulate.settings.LampLevel;
import org.flatcorr.simulate.settings.LopsidedIpc;
import org.flatcorr.simulate.settings.NoiseLevels;
import org.flatcorr.simulate.settings.SceneOptions;
import org.flatcorr.simulate.settings.SimulationOptions;

/**
 * A simulated detector and its flats and darks. The same options give the same pixels, whatever the number of threads;
 * and an exposure does not change with the number of others, unless the lamp varies, it is at a later lamp level, or
 * traps keep charge from those before it.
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

    /**
     * The simulation that {@link SimulationOptions} describe; an {@link InputException} if they do not fit together.
     */
    public static Simulation of(OptionValues given) {
        return of(given, Optional.empty());
    }

    /** The same, with the image that {@link SceneOptions#SCENE} names. It is read at once. */
    public static Simulation of(OptionValues given, Optional<Ramp> scene) {
        OptionValues values = SceneOptions.withSky(DetectorSettings.withFilesRead(
                given.get(SimulationOptions.HXRG_NOISE) ? NoiseLevels.HXRG.overriddenBy(given) : given));
        return new Simulation(
                values, Setup.of(values, scene), List.of(), Runtime.getRuntime().availableProcessors());
    }

    public Simulation withThreads(int count) {
        return new Simulation(values, setup, noiseCubes, count);
    }

    /**
     * This simulation with noise in e added to each frame. The cubes go in turn to the first lamp level's flats, the
     * darks, and the other flats.
     */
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

    /**
     * What a perfect analysis of the whole array finds, at the reset and at the mean light of the brightest level. For
     * a table or a ripple its polynomial holds only near the reset; {@link #signal} gives the whole curve.
     */
    public Detector detector() {
        return truth().in(geometry().whole());
    }

    /**
     * The true values in a rectangle that has light-sensitive pixels, in the printed units. The gain is 1/mean(1/g)
     * over those pixels, and the other parameters are plain means.
     */
    public Map<Quantity, Double> truth(Region region) {
        return truth().values(region);
    }

    /** Whether the true values differ between pixels. */
    public boolean varies() {
        return truth().varies();
    }

    /** The true response of a light-sensitive pixel: the DN by which it rises for a charge in e since the reset. */
    public double signal(double charge, int x, int y) {
        return setup.electronics().output(setup.resetLevel() + charge, x, y).value()
                - setup.electronics().output(setup.resetLevel(), x, y).value();
    }

    /** The phase of the converter's ripple in each channel, in radians; empty without a ripple. */
    public List<Double> ripplePhases() {
        return setup.electronics().converter().ripplePhases();
    }

    /** The width of one of a channel's codes, in DN, with the codes counted in the direction of rising charge. */
    public double codeWidth(int channel, int code) {
        return setup.electronics().converter().codeWidth(channel, code);
    }

    /** The raw DN of a light-sensitive pixel at the reset, without noise, rising with the charge. */
    public double bias(int x, int y) {
        return setup.electronics().output(setup.resetLevel(), x, y).value();
    }

    private Truth truth() {
        return new Truth(setup, DetectorSettings.nominalTruth(values));
    }

    public Geometry geometry() {
        return setup.geometry();
    }

    public Polarity polarity() {
        return setup.electronics().converter().polarity();
    }

    /** Seconds per read. */
    public double frameTime() {
        return values.get(SimulationOptions.FRAME_TIME);
    }

    /** The stars and the image, if there are any. */
    public Optional<Scene> scene() {
        return setup.scene();
    }

    /** The dead and the hot pixels, in the order of the file. */
    public List<Defect> defects() {
        return setup.pixels().defects();
    }

    /** Every setting as used, which together give the same simulation again. */
    public List<Setting> settings() {
        List<Option<?>> options = new ArrayList<>(SimulationOptions.ALL);
        options.removeAll(List.of(SimulationOptions.BFE_FILE, SimulationOptions.RESPONSE));
        if (values.has(SimulationOptions.RESPONSE_POINTS)) {
            options.remove(SimulationOptions.BETA);
        }
        if (values.has(LopsidedIpc.KERNEL)) {
            options.removeAll(DetectorSettings.SYMMETRIC_IPC);
        }
        return DetectorSettings.asUsed(values)
                .with(SimulationOptions.FRAMES, setup.schedule().levels().get(0).frames())
                .with(SimulationOptions.SUBSTEPS, setup.substeps())
                .with(SimulationOptions.CHANNELS, geometry().channels())
                .asSettings(options);
    }

    /** The flats level by level, then the darks. The mean light of a level's flats is exactly that level's. */
    public List<Exposure> plan() {
        Deviates lamp = setup.random().branch(Deviates.Purpose.LAMP);
        double spread = values.get(SimulationOptions.LAMP_VARIATION) * Detector.PERCENT;
        List<Exposure> plan = new ArrayList<>();
        for (LampLevel level : setup.schedule().levels()) {
            double[] drifts = IntStream.range(plan.size(), plan.size() + level.flats())
                    .mapToDouble(i -> StrictMath.exp(spread * lamp.gaussian(i)))
                    .toArray();
            double mean = Arrays.stream(drifts).average().orElse(1);
            for (double drift : drifts) {
                plan.add(new Exposure(
                        true,
                        plan.size() + 1,
                        level.light() * (drift / mean),
                        setup.schedule().flats(level)));
            }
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
        int firstFlats = setup.schedule().levels().get(0).flats();
        int darksBefore = exposure.number() > firstFlats ? values.get(SimulationOptions.DARKS) : 0;
        int place = exposure.number() - 1 + (exposure.isFlat() ? darksBefore : firstFlats);
        Optional<Ramp> cube =
                noiseCubes.isEmpty() ? Optional.empty() : Optional.of(noiseCubes.get(place % noiseCubes.size()));
        List<Exposure> earlier = plan().stream()
                .takeWhile(other -> other.isFlat() != exposure.isFlat() || other.number() != exposure.number())
                .toList();
        return new Integration(setup, exposure, earlier, cube, workers);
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
                        Stated.NOTHING,
                        new MemorySource(geometry.width(), frames));
                (exposure.isFlat() ? flats : darks).add(ramp);
            }
        }
        return new Exposures(flats, darks, PixelMask.NONE);
    }
}
