package org.flatcorr.plugin.run;

import ij.IJ;
import ij.Macro;
import ij.macro.Interpreter;
import ij.plugin.frame.Recorder;
import java.awt.GraphicsEnvironment;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.flatcorr.base.InputException;
import org.flatcorr.job.Failure;
import org.flatcorr.option.OptionValues;
import org.flatcorr.plugin.dialog.Action;
import org.flatcorr.plugin.dialog.Argument;
import org.flatcorr.plugin.dialog.EarlierResult;
import org.flatcorr.plugin.dialog.MacroOptions;
import org.flatcorr.plugin.dialog.OptionsDialog;
import org.flatcorr.plugin.dialog.Spelling;
import org.flatcorr.plugin.image.ImageJHost;
import org.flatcorr.plugin.image.MaskFile;
import org.flatcorr.plugin.image.OpenImages;
import org.flatcorr.plugin.image.RampStack;
import org.flatcorr.plugin.image.Selection;
import org.flatcorr.plugin.view.OutputWindows;
import org.scijava.Context;

/** One run of an {@link Action}: where its options come from, and what becomes of a failure. */
public final class Invocation<R> {
    private final Action<R> action;
    private final Optional<Context> context;
    private OpenImages images = new OpenImages();

    /**
     * A run in one host.
     *
     * @param context empty in plain ImageJ
     */
    public Invocation(Action<R> action, Optional<Context> context) {
        this.action = action;
        this.context = context;
    }

    /**
     * Runs with the inputs of a script, else with the options of a macro, else with a dialog.
     *
     * @param output takes each of the command's outputs; none if a macro was stopped or the user gave up
     */
    public void run(Map<String, Object> fromScript, BiConsumer<String, Object> output) {
        outcome(fromScript).ifPresent(outcome -> {
            output.accept("summary", action.job().describe(outcome));
            if (context.isPresent()) {
                action.outputs().apply(outcome, images).forEach(output);
            }
        });
    }

    private Optional<R> outcome(Map<String, Object> fromScript) {
        String options = Macro.getOptions();
        if (fromScript.isEmpty() && (options != null || IJ.macroRunning())) {
            return fromMacro(options == null ? "" : options, Optional.ofNullable(Interpreter.getInstance()));
        }
        if (fromScript.isEmpty() && !GraphicsEnvironment.isHeadless() && IJ.getInstance() != null) {
            return fromMenu();
        }
        List<Argument> arguments;
        try {
            arguments = new ScriptInputs(action, images).arguments(fromScript);
        } catch (InputException e) {
            String exit = Action.EXIT_ON_ERROR.key();
            return fail(
                    e,
                    List.of(),
                    Argument.of(exit, String.valueOf(fromScript.get(exit))).switchesOn(Action.EXIT_ON_ERROR),
                    Optional.empty());
        }
        return unattended(arguments, Optional.empty());
    }

    private Optional<R> fromMacro(String options, Optional<Interpreter> macro) {
        List<Argument> arguments;
        try {
            arguments = MacroOptions.parse(options, name -> macro.map(running -> running.getVariableAsString(name)));
        } catch (InputException e) {
            String flag = "(?s)(.*\\s)?" + Action.EXIT_ON_ERROR.key() + "(=true)?(\\s.*)?";
            return fail(e, List.of(), options.matches(flag), macro);
        }
        return unattended(arguments, macro);
    }

    private Optional<R> unattended(List<Argument> arguments, Optional<Interpreter> macro) {
        try {
            OptionValues values = EarlierResult.resolve(action, arguments);
            R outcome = execute(values, new Spelling(action, arguments)::withKeys);
            display(outcome, new OutputWindows(values.get(Action.SHOW)));
            return Optional.of(outcome);
        } catch (RuntimeException | OutOfMemoryError e) {
            boolean exit = arguments.stream().anyMatch(argument -> argument.switchesOn(Action.EXIT_ON_ERROR));
            return fail(e, arguments, exit, macro);
        }
    }

    /** Stops the caller with a message, and with no dialog that would wait for someone to close it. */
    private Optional<R> fail(Throwable thrown, List<Argument> arguments, boolean exit, Optional<Interpreter> macro) {
        Failure failure = Failure.of(thrown);
        String message = "FlatCorr: " + action.title() + " failed. "
                + new Spelling(action, arguments).withKeys(failure.message());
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
    private Optional<R> fromMenu() {
        Recorder.disableCommandRecording();
        Optional<List<Argument>> answers =
                action.fields().isEmpty() ? Optional.of(List.of()) : OptionsDialog.ask(action);
        while (answers.isPresent()) {
            List<Argument> arguments = answers.get();
            Spelling spelling = new Spelling(action, arguments);
            // The user may have renamed images since the last attempt.
            images = new OpenImages();
            try {
                OptionValues values = EarlierResult.resolve(action, arguments);
                Optional<Selection> shape =
                        Selection.find(action, values, images).filter(selection -> selection.needsChoice(values));
                if (shape.isPresent()) {
                    answers = OptionsDialog.offerMask(action, shape.get().words())
                            .map(use -> Stream.concat(arguments.stream(), Stream.of(use))
                                    .toList());
                    continue;
                }
                R outcome = execute(values, spelling::withLabels);
                record(arguments);
                display(outcome, new OutputWindows(true, !Recorder.record));
                return Optional.of(outcome);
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
                answers = OptionsDialog.askAgain(action, arguments, spelling.complaint(e));
            }
        }
        return Optional.empty();
    }

    private R execute(OptionValues given, UnaryOperator<String> spelling) {
        try (ImageJHost host = new ImageJHost(action.title(), context, images, spelling);
                MaskFile mask = new MaskFile()) {
            OptionValues values = Selection.find(action, given, images)
                    .map(selection -> selection.applyTo(action, given, mask, host, ImageJHost::log))
                    .orElse(given);
            EarlierResult.note(values).ifPresent(ImageJHost::log);
            R outcome = action.job().run(RampStack.filesForImages(values, action.options(), images), host);
            mask.keep();
            return outcome;
        }
    }

    private void display(R outcome, OutputWindows desk) {
        // The recorder would take each window that opens for one that the user selected.
        boolean recording = Recorder.record;
        Recorder.record = false;
        try {
            action.display().accept(outcome, desk);
        } finally {
            Recorder.record = recording;
        }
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
