package org.flatcorr.verify.accuracy;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.flatcorr.analysis.AnalysisOptions;
import org.flatcorr.job.Host;
import org.flatcorr.job.Job;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import org.flatcorr.option.Syntax;

/** Makes the tables of {@code docs/validation.md}. */
public final class ValidateJob implements Job<Validation.ValidationOutcome> {
    static final Option<Double> SCALE = Option.of(
            "scale",
            Syntax.real(0.001, 16),
            1.0,
            "The fraction of the full number of pixels to simulate. The full run needs JAVA_OPTS=-Xmx7g; with 3g it leaves out the largest arrays.");
    static final Option<Validation.ValidationPart> ONLY = Option.many(
            "only", Syntax.choice(Validation.ValidationPart.class), "The parts to run. Default: all of them.");

    @Override
    public String name() {
        return "validate";
    }

    @Override
    public String summary() {
        return "Checks the analysis against simulated detectors and the paper's table, and prints the results.";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(SCALE, ONLY, AnalysisOptions.THREADS);
    }

    @Override
    public Validation.ValidationOutcome run(OptionValues values, Host host) {
        Set<Validation.ValidationPart> parts =
                values.has(ONLY) ? EnumSet.copyOf(values.all(ONLY)) : EnumSet.allOf(Validation.ValidationPart.class);
        return new Validation(values.get(SCALE), AnalysisOptions.threads(values), host, host::warn).run(parts);
    }

    @Override
    public String describe(Validation.ValidationOutcome outcome) {
        return outcome.tables() + "\n\nTargets met: " + outcome.met() + " of " + (outcome.met() + outcome.missed())
                + ".";
    }

    @Override
    public int exitStatus(Validation.ValidationOutcome outcome) {
        return outcome.missed() == 0 ? 0 : 1;
    }
}
