package org.flatcorr.plugin;

import ij.IJ;
import ij.Macro;
import ij.macro.Interpreter;
import ij.plugin.frame.Recorder;
import java.awt.GraphicsEnvironment;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.flatcorr.base.InputException;
import org.flatcorr.job.Failure;
import org.flatcorr.option.OptionValues;
import org.flatcorr.plugin.dialog.Action;
import org.flatcorr.plugin.dialog.Argument;
import org.flatcorr.plugin.dialog.Arguments;
import org.flatcorr.plugin.dialog.MacroOptions;
import org.flatcorr.plugin.dialog.OptionsDialog;
import org.flatcorr.plugin.image.ImageJHost;
import org.flatcorr.plugin.image.OpenImages;
import org.flatcorr.plugin.image.RampStack;
import org.flatcorr.plugin.view.OutputWindows;
import org.scijava.Context;

/** One run of an {@link Action}: where its options come from, and what becomes of a failure. */
final class Invocation<R> {
    private final Action<R> action;
    private final Optional<Context> context;

    private final OpenImages images;

    /** @param context empty in plain ImageJ */
    Invocation(Action<R> action, Optional<Context> context, OpenImages images) {
        this.images = images;
        this.action = action;
        this.context = context;
    }

    /**
     * Runs with the arguments of a script, else with the options of a macro, else with a dialog.
     *
     * @return the job's text; nothing if a macro was stopped or the user gave up
     */
    Optional<String> run(List<Argument> fromScript) {
        String options = Macro.getOptions();
        if (!fromScript.isEmpty()) {
            return unattended(fromScript, Optional.empty());
        }
        if (options != null || IJ.macroRunning()) {
            return fromMacro(options == null ? "" : options, Optional.ofNullable(Interpreter.getInstance()));
        }
        if (GraphicsEnvironment.isHeadless() || IJ.getInstance() == null) {
            return unattended(List.of(), Optional.empty());
        }
        return fromMenu();
    }

    private Optional<String> fromMacro(String options, Optional<Interpreter> macro) {
        List<Argument> arguments;
        try {
            arguments = MacroOptions.parse(options, name -> macro.map(running -> running.getVariableAsString(name)));
        } catch (InputException e) {
            String flag = "(?s)(.*\\s)?" + Action.EXIT_ON_ERROR.key() + "(=true)?(\\s.*)?";
            return fail(e, options.matches(flag), macro);
        }
        return unattended(arguments, macro);
    }

    private Optional<String> unattended(List<Argument> arguments, Optional<Interpreter> macro) {
        try {
            return Optional.of(execute(arguments, () -> {}));
        } catch (RuntimeException | OutOfMemoryError e) {
            return fail(e, arguments.stream().anyMatch(argument -> argument.switchesOn(Action.EXIT_ON_ERROR)), macro);
        }
    }

    /** Stops the caller with a message, and with no dialog that would wait for someone to close it. */
    private Optional<String> fail(Throwable thrown, boolean exit, Optional<Interpreter> macro) {
        Failure failure = Failure.of(thrown);
        String message = "FlatCorr: " + action.title() + " failed. " + failure.message();
        if (failure.isBug()) {
            thrown.printStackTrace(System.err);
        }
        if (exit) {
            System.err.println(message);
            System.exit(failure.status());
        }
        if (macro.isPresent()) {
            IJ.log(message + " The macro stopped in line " + macro.get().getLineNumber() + ".");
            macro.get().abort((String) null);
            return Optional.empty();
        }
        if (context.isEmpty()) {
            // Plain ImageJ swallows a plugin's exceptions; this makes the caller's IJ.run throw.
            IJ.log(message);
            Macro.abort();
            return Optional.empty();
        }
        throw failure.status() == 2 ? new InputException(message, thrown) : new IllegalStateException(message, thrown);
    }

    /** Asks until the job takes the answers, so that a mistake costs none of what was typed. */
    private Optional<String> fromMenu() {
        Recorder.disableCommandRecording();
        Optional<List<Argument>> answers =
                action.fields().isEmpty() ? Optional.of(List.of()) : OptionsDialog.ask(action);
        while (answers.isPresent()) {
            List<Argument> arguments = answers.get();
            try {
                return Optional.of(execute(arguments, () -> record(arguments)));
            } catch (CancellationException e) {
                // Fiji overwrites the status bar with "Command finished".
                IJ.log("FlatCorr: " + Failure.of(e).message());
                return Optional.empty();
            } catch (RuntimeException | OutOfMemoryError e) {
                Failure failure = Failure.of(e);
                if (failure.isBug()) {
                    IJ.handleException(e);
                    return Optional.empty();
                }
                if (action.fields().isEmpty()) {
                    IJ.showMessage(action.title(), failure.message());
                    return Optional.empty();
                }
                answers = OptionsDialog.askAgain(action, arguments, failure.message());
            }
        }
        return Optional.empty();
    }

    private String execute(List<Argument> arguments, Runnable whenDone) {
        OptionValues values = action.presets().overriddenBy(Arguments.check(arguments, action.options()));
        R outcome;
        try (ImageJHost host = new ImageJHost(action.title(), context, images)) {
            outcome = action.job().run(RampStack.filesForImages(values, action.options(), images), host);
        }
        whenDone.run();
        // The recorder would take each window that opens for one that the user selected.
        boolean recording = Recorder.record;
        Recorder.record = false;
        try {
            action.display().accept(outcome, new OutputWindows(values.get(Action.SHOW)));
        } finally {
            Recorder.record = recording;
        }
        return action.job().describe(outcome);
    }

    /** ImageJ's own recording would follow a path that has an accent with a warning that is not macro code. */
    private void record(List<Argument> arguments) {
        if (Recorder.record) {
            String options = Recorder.fixString(MacroOptions.print(arguments));
            Recorder.recordString(
                    (Recorder.scriptMode() ? "IJ." : "") + "run(\"" + action.label() + "\", \"" + options + "\");\n");
        }
    }
}
