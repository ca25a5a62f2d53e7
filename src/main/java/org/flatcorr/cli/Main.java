package org.flatcorr.cli;

import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.flatcorr.base.Version;
import org.flatcorr.job.Failure;
import org.flatcorr.job.Job;
import org.flatcorr.option.Option;
import org.flatcorr.option.OptionValues;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** The command line. Every command and option comes from {@link Jobs}. */
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        System.setProperty("java.awt.headless", "true");
        System.exit(run(
                args,
                new PrintWriter(System.out, true, StandardCharsets.UTF_8),
                new PrintWriter(System.err, true, StandardCharsets.UTF_8)));
    }

    /** Runs one command and gives its exit status. */
    public static int run(String[] args, PrintWriter out, PrintWriter err) {
        List<Job<?>> jobs = Jobs.all();
        CommandLine line = commandLine(jobs, List.of(args)).setOut(out).setErr(err);
        try {
            ParseResult parsed = line.parseArgs(args);
            if (CommandLine.printHelpIfRequested(parsed)) {
                return 0;
            }
            if (!parsed.hasSubcommand()) {
                line.usage(err);
                return 2;
            }
            CommandSpec chosen = parsed.subcommand().commandSpec();
            Job<?> job = jobs.stream()
                    .filter(candidate -> candidate.name().equals(chosen.name()))
                    .findFirst()
                    .orElseThrow();
            return execute(job, values(job, chosen), out, err);
        } catch (ParameterException e) {
            err.println("flatcorr: " + e.getMessage() + ". See '"
                    + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
            return 2;
        } catch (RuntimeException | OutOfMemoryError e) {
            Failure failure = Failure.of(e);
            err.println("flatcorr: " + failure.message());
            if (failure.isBug()) {
                e.printStackTrace(err);
            }
            return failure.status();
        } finally {
            out.flush();
            err.flush();
        }
    }

    private static <R> int execute(Job<R> job, OptionValues values, PrintWriter out, PrintWriter err) {
        R outcome = job.run(values, new TerminalHost(err));
        out.println(job.describe(outcome).stripTrailing());
        return job.exitStatus(outcome);
    }

    private static CommandLine commandLine(List<Job<?>> jobs, List<String> words) {
        CommandSpec root = command(
                "flatcorr",
                "Measures gain, inter-pixel capacitance, non-linearity and the brighter-fatter effect"
                        + " from flat and dark ramps.");
        for (Job<?> job : jobs) {
            CommandSpec spec = command(job.name(), job.summary());
            // Only a command that is named can be parsed, and setting up the options of all takes a tenth of a second.
            if (words.contains(job.name())) {
                job.options().forEach(option -> spec.add(argument(option, isOperand(job, option))));
            }
            root.addSubcommand(job.name(), spec);
        }
        return new CommandLine(root).setExpandAtFiles(false).setInterpolateVariables(false);
    }

    private static CommandSpec command(String name, String summary) {
        CommandSpec spec = CommandSpec.create().name(name).version("FlatCorr " + Version.NUMBER);
        spec.addOption(OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Shows this help.")
                .build());
        spec.addOption(OptionSpec.builder("-V", "--version")
                .versionHelp(true)
                .description("Shows the version.")
                .build());
        spec.usageMessage()
                .description(summary)
                .sortOptions(false)
                .abbreviateSynopsis(true)
                .width(110)
                .longOptionsMaxWidth(28);
        return spec;
    }

    private static boolean isOperand(Job<?> job, Option<?> option) {
        return job.operand().filter(option::equals).isPresent();
    }

    private static ArgSpec argument(Option<?> option, boolean operand) {
        String fallback = option.fallbackText()
                .filter(text -> !text.isEmpty() && !option.isFlag())
                .map(text -> " Default: " + text + ".")
                .orElse("");
        String help = option.help() + fallback;
        Class<?> type = option.repeats() ? String[].class : String.class;
        if (operand) {
            return PositionalParamSpec.builder()
                    .index(option.repeats() ? "0..*" : "0")
                    .arity(option.repeats() ? "1..*" : "1")
                    .required(true)
                    .type(type)
                    .paramLabel(option.syntax().label())
                    .description(help)
                    .build();
        }
        OptionSpec.Builder builder = OptionSpec.builder("--" + option.name()).description(help);
        return option.isFlag()
                ? builder.type(boolean.class).build()
                : builder.type(type)
                        .arity(option.repeats() ? "1..*" : "1")
                        .paramLabel(option.syntax().label())
                        .build();
    }

    private static OptionValues values(Job<?> job, CommandSpec spec) {
        OptionValues values = OptionValues.NONE;
        for (Option<?> option : job.options()) {
            ArgSpec argument =
                    isOperand(job, option) ? spec.positionalParameters().get(0) : spec.findOption("--" + option.name());
            if (!argument.originalStringValues().isEmpty()) {
                values = option.isFlag()
                        ? values.withText(option, argument.<Boolean>getValue().toString())
                        : values.withText(option, argument.originalStringValues());
            }
        }
        return values;
    }
}
