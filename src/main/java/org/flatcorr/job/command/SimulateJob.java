package org.flatcorr.job.command;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.base.InputException;
import org.flatcorr.base.Text;
import org.flatcorr.io.read.RampFiles;
import org.flatcorr.io.simulated.SimulationFolder;
import org.flatcorr.job.Host;
import org.flatcorr.job.Job;
import org.flatcorr.job.OutputOptions;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionException;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Syntax;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.result.section.noise.SimulatorFile;
import org.flatcorr.simulate.Simulation;
import org.flatcorr.simulate.settings.DetectorSettings;
import org.flatcorr.simulate.settings.Exposure;
import org.flatcorr.simulate.settings.LopsidedIpc;
import org.flatcorr.simulate.settings.SceneOptions;
import org.flatcorr.simulate.settings.SettingsWarnings;
import org.flatcorr.simulate.settings.SimulationOptions;
import org.flatcorr.simulate.text.SettingsFile;

/** Simulates flats and darks, and writes them with the truth. */
public final class SimulateJob implements Job<SimulateJob.SimulatedFiles> {
    /** What was written; {@code bytes} is the size of the ramps' pixels. */
    public record SimulatedFiles(Path folder, Simulation simulation, long bytes) {}

    static final Option<Path> SETTINGS = Option.of(
            "settings",
            Syntax.file("FILE"),
            "Takes options from a file with lines of name = value, a truth.json or a result of noise. Options given here win.");
    static final Option<Path> NOISE_CUBE = Option.many(
            "noise-cube",
            Syntax.file("FILE"),
            "FITS cubes of noise in e, added to the frames on top of bias and read-noise. The exposures take them in"
                    + " turn.");

    private static final List<Option<?>> STORED =
            Stream.concat(SimulationOptions.ALL.stream(), Stream.of(NOISE_CUBE)).toList();

    /** Two ways to set the same thing. If the user gives one, the other is not taken from a settings file. */
    private record Rivals(List<Option<?>> some, List<Option<?>> others) {
        Rivals(Option<?> one, Option<?> other) {
            this(List.of(one), List.of(other));
        }
    }

    private static final List<Rivals> RIVALS = List.of(
            new Rivals(SimulationOptions.BFE, SimulationOptions.BFE_FILE),
            new Rivals(List.of(LopsidedIpc.KERNEL), DetectorSettings.SYMMETRIC_IPC),
            new Rivals(SimulationOptions.FLUX, SimulationOptions.CHARGE_PER_FRAME),
            new Rivals(SimulationOptions.GROUPS, SimulationOptions.READ_PATTERN),
            new Rivals(SimulationOptions.FLATS, SimulationOptions.LEVEL_FLATS),
            new Rivals(SimulationOptions.FRAMES, SimulationOptions.LEVEL_FRAMES),
            new Rivals(SimulationOptions.RESPONSE, SimulationOptions.RESPONSE_POINTS),
            new Rivals(
                    List.of(SimulationOptions.RESPONSE, SimulationOptions.RESPONSE_POINTS),
                    List.of(SimulationOptions.BETA, SimulationOptions.HIGHER_ORDERS)));

    @Override
    public String name() {
        return "simulate";
    }

    @Override
    public String summary() {
        return "Writes simulated flats and darks, and the true values as truth.json.";
    }

    @Override
    public List<Option<?>> options() {
        List<Option<?>> options = new ArrayList<>(List.of(OutputOptions.OUT, OutputOptions.OVERWRITE, SETTINGS));
        options.addAll(STORED);
        options.add(AnalysisOptions.THREADS);
        return options;
    }

    @Override
    public SimulatedFiles run(OptionValues given, Host host) {
        Path out = given.get(OutputOptions.OUT);
        OptionValues values = withSettings(given);
        SettingsWarnings.units(values).forEach(host::warn);
        SettingsWarnings.unread(given, values).forEach(host::warn);
        Simulation simulation = simulation(values, host).withThreads(AnalysisOptions.threads(values));
        if (simulation.plan().isEmpty()) {
            throw new InputException("Options flats and darks are both 0. Ask for at least one exposure.");
        }
        List<Path> cubes = values.all(NOISE_CUBE);
        List<Ramp> noise = RampFiles.openAsStored(cubes, host);
        try {
            SimulationFolder folder = new SimulationFolder(simulation.withNoiseCubes(noise), cubes, host);
            folder.write(out, values.get(OutputOptions.OVERWRITE));
            return new SimulatedFiles(out, simulation, folder.bytes());
        } finally {
            noise.forEach(Ramp::close);
        }
    }

    private static Simulation simulation(OptionValues values, Host host) {
        if (!values.has(SceneOptions.SCENE)) {
            return Simulation.of(values);
        }
        // The stored settings must find the file from any folder.
        Path file = values.get(SceneOptions.SCENE).toAbsolutePath();
        List<Ramp> images = RampFiles.openAsStored(List.of(file), host);
        try {
            if (images.size() > 1) {
                throw new OptionException(
                        SceneOptions.SCENE, "The scene " + file + " stands for " + images.size() + " files. Give one.");
            }
            return Simulation.of(values.with(SceneOptions.SCENE, file), Optional.of(images.get(0)));
        } finally {
            images.forEach(Ramp::close);
        }
    }

    /** The values of the settings file, if there is one, under those that were given. */
    static OptionValues withSettings(OptionValues given) {
        if (!given.has(SETTINGS)) {
            return given;
        }
        OptionValues stored = SettingsFile.read(settingsFile(given.get(SETTINGS)), STORED);
        for (Rivals rivals : RIVALS) {
            stored = withoutIfGiven(stored, rivals.some(), given, rivals.others());
            stored = withoutIfGiven(stored, rivals.others(), given, rivals.some());
        }
        return stored.overriddenBy(given);
    }

    /** A result of {@code noise}, or its summary, stands for the settings file that it holds. */
    private static Path settingsFile(Path given) {
        Path ofNoise = given.endsWith("summary.json")
                ? given.resolveSibling(SimulatorFile.FILE)
                : given.resolve(SimulatorFile.FILE);
        return Files.isRegularFile(ofNoise) ? ofNoise : given;
    }

    private static OptionValues withoutIfGiven(
            OptionValues stored, List<Option<?>> losers, OptionValues given, List<Option<?>> winners) {
        OptionValues rest = stored;
        if (winners.stream().anyMatch(given::has)) {
            for (Option<?> loser : losers) {
                rest = rest.withText(loser, List.of());
            }
        }
        return rest;
    }

    @Override
    public String describe(SimulatedFiles outcome) {
        List<Exposure> plan = outcome.simulation().plan();
        long flats = plan.stream().filter(Exposure::isFlat).count();
        Geometry geometry = outcome.simulation().geometry();
        return Text.format(
                "Wrote %d flat%s and %d dark%s of %dx%d pixels (%.1f MB) to %s.\nThe true values are in %s.",
                flats,
                flats == 1 ? "" : "s",
                plan.size() - flats,
                plan.size() - flats == 1 ? "" : "s",
                geometry.width(),
                geometry.height(),
                outcome.bytes() / 1e6,
                outcome.folder(),
                outcome.folder().resolve(SimulationFolder.TRUTH));
    }
}
