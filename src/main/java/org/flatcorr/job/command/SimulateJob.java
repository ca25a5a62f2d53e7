package org.flatcorr.job.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Syntax;
import org.flatcorr.ramp.Geometry;
import org.flatcorr.ramp.Ramp;
import org.flatcorr.simulate.Simulation;
import org.flatcorr.simulate.settings.Exposure;
import org.flatcorr.simulate.settings.SettingsFile;
import org.flatcorr.simulate.settings.SimulationOptions;

/** Simulates flats and darks, and writes them with the truth. */
public final class SimulateJob implements Job<SimulateJob.SimulateOutcome> {
    /** What was written; {@code bytes} is the size of the ramps' pixels. */
    public record SimulateOutcome(Path folder, Simulation simulation, long bytes) {}

    public static final Option<Path> SETTINGS = Option.of(
            "settings",
            Syntax.file("FILE"),
            "Takes options from a file with lines of name = value, or from a truth.json. Options given here win.");
    public static final Option<Path> NOISE_CUBE = Option.many(
            "noise-cube",
            Syntax.file("FILE"),
            "FITS cubes of noise in e, added to the frames on top of bias and read-noise. The exposures take them in"
                    + " turn.");

    private static final List<Option<?>> STORED =
            Stream.concat(SimulationOptions.ALL.stream(), Stream.of(NOISE_CUBE)).toList();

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
    public SimulateOutcome run(OptionValues given, Host host) {
        Path out = given.get(OutputOptions.OUT);
        OptionValues values = withSettings(given);
        Simulation simulation = Simulation.of(values).withThreads(AnalysisOptions.threads(values));
        if (simulation.plan().isEmpty()) {
            throw new InputException("Options flats and darks are both 0. Ask for at least one exposure.");
        }
        List<Path> cubes = values.all(NOISE_CUBE);
        List<Ramp> noise = RampFiles.openAsStored(cubes, host);
        try {
            SimulationFolder folder = new SimulationFolder(simulation.withNoiseCubes(noise), cubes, host);
            folder.write(out, values.get(OutputOptions.OVERWRITE));
            return new SimulateOutcome(out, simulation, folder.bytes());
        } finally {
            noise.forEach(Ramp::close);
        }
    }

    /** The values of the settings file, if there is one, under those that were given. */
    static OptionValues withSettings(OptionValues given) {
        if (!given.has(SETTINGS)) {
            return given;
        }
        OptionValues stored = SettingsFile.read(given.get(SETTINGS), STORED);
        for (List<Option<?>> rivals : List.<List<Option<?>>>of(
                List.of(SimulationOptions.BFE, SimulationOptions.BFE_FILE),
                List.of(SimulationOptions.FLUX, SimulationOptions.CHARGE_PER_FRAME),
                List.of(SimulationOptions.GROUPS, SimulationOptions.READ_PATTERN))) {
            if (rivals.stream().anyMatch(given::has)) {
                for (Option<?> rival : rivals) {
                    stored = stored.withText(rival, List.of());
                }
            }
        }
        return stored.overriddenBy(given);
    }

    @Override
    public String describe(SimulateOutcome outcome) {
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
