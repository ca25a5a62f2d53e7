package org.flatcorr.job.command;

import org.flatcorr.result.Wording;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.base.Text;
import org.flatcorr.io.result.ResultFolder;
import org.flatcorr.job.Host;
import org.flatcorr.job.Job;
import org.flatcorr.job.OutputOptions;
import org.flatcorr.model.Detector;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.ramp.Exposures;
import org.flatcorr.report.Report;
import org.flatcorr.report.TextSummary;
import org.flatcorr.result.Result;
import org.flatcorr.result.quantity.Quantities;
import org.flatcorr.result.quantity.Quantity;
import org.flatcorr.simulate.Simulation;
import org.flatcorr.simulate.settings.SimulationOptions;
import org.flatcorr.stats.Estimate;

/** Simulates a small detector, characterizes it, and sets what was measured beside the truth. */
public final class DemoJob implements Job<DemoJob.DemoOutcome> {
    /** The result, the detector that was simulated, and the folder if one was written. */
    public record DemoOutcome(Result result, Detector truth, Optional<Path> folder, double seconds) {}

    static final Option<Path> OUT = Option.of(
            OutputOptions.OUT.name(),
            OutputOptions.OUT.syntax(),
            "A folder for the result and its report. Default: none is written.");

    private static final String DETECTOR = "size=768 frames=30 flats=3 darks=2 dark-frames=18 read-noise=10";

    private static final List<Quantity> SHOWN = List.of(
            Quantities.GAIN,
            Quantities.CHARGE_PER_FRAME,
            Quantities.ALPHA_H,
            Quantities.ALPHA_V,
            Quantities.ALPHA_D,
            Quantities.BETA,
            Quantities.BFE.at(0, 0),
            Quantities.BFE.average(1, 0),
            Quantities.NLIPC_H,
            Quantities.NLIPC_V,
            Quantities.SUM_A);

    @Override
    public String name() {
        return "demo";
    }

    @Override
    public String summary() {
        return "Simulates a small detector, characterizes it, and prints the measured values beside the true ones.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(OUT, OutputOptions.OVERWRITE, AnalysisOptions.THREADS);
    }

    @Override
    public DemoOutcome run(OptionValues values, Host host) {
        Optional<Path> out = values.find(OUT);
        boolean overwrite = values.get(OutputOptions.OVERWRITE);
        out.ifPresent(folder -> ResultFolder.checkWritable(folder, overwrite));
        Simulation simulation =
                Simulation.of(SimulationOptions.parse(DETECTOR)).withThreads(AnalysisOptions.threads(values));
        try (Exposures exposures = simulation.exposures(host)) {
            long start = System.nanoTime();
            Result result = CharacterizeJob.analyse(
                    exposures,
                    values.with(AnalysisOptions.NAME, "Demo detector (simulated)")
                            .with(AnalysisOptions.TESTS, true),
                    host);
            double seconds = (System.nanoTime() - start) / 1e9;
            out.ifPresent(folder -> ResultFolder.write(result, folder, overwrite, Report.html(result), host));
            return new DemoOutcome(result, simulation.detector(), out, seconds);
        }
    }

    @Override
    public String describe(DemoOutcome outcome) {
        StringBuilder text = new StringBuilder(TextSummary.brief(outcome.result()));
        text.append(Text.format("\n%-17s %28s %10s  %-6s %9s\n", "", "measured", "true", "unit", "deviation"));
        Map<Quantity, Double> truth = Quantities.of(outcome.truth());
        for (Quantity quantity : SHOWN) {
            Estimate measured = outcome.result().estimate(quantity);
            double expected = truth.get(quantity);
            text.append(Text.format(
                    "%-17s %28s %10.4f  %-6s %+.1f sigma\n",
                    quantity.key(),
                    measured,
                    Math.abs(expected) < 1e-9 ? 0 : expected,
                    quantity.unit(),
                    measured.pull(expected)));
        }
        Quantity centre = Wording.kernelCentre(outcome.result());
        text.append("\n" + Wording.label(outcome.result(), centre) + " is " + centre.key() + ".");
        return text
                + Text.format("\nThe analysis took %.1f s. ", outcome.seconds())
                + outcome.folder()
                        .map(folder -> "The report is " + folder.resolve(ResultFolder.REPORT) + ".")
                        .orElse("Add --out DIR to keep its maps and report.");
    }
}
