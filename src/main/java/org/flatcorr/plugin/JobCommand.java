package org.flatcorr.plugin;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.flatcorr.plugin.dialog.Action;
import org.flatcorr.plugin.run.Invocation;
import org.scijava.Context;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.command.CommandInfo;
import org.scijava.command.CommandModule;
import org.scijava.module.ModuleItem;
import org.scijava.plugin.Parameter;

/**
 * A SciJava command over a job. Its output {@code summary} is the text that the shell prints.
 *
 * <p>SciJava hands a script's inputs only to fields, so each command lists its job's option keys as fields, and a test
 * keeps the list complete. The fields hold nothing else: no default, no help, and no type, because SciJava would turn
 * {@code abc} or {@code 2.7} into the integer 0. Macros and dialogs do not use them.
 */
public abstract class JobCommand implements Command {
    /** The start of each command's menu path. */
    public static final String MENU = "Plugins>FlatCorr>";

    @Parameter(required = false, persist = false)
    Object show, exit_on_error;

    @Parameter(type = ItemIO.OUTPUT, required = false)
    String summary;

    @Parameter
    Context context;

    private final Action<?> action;
    private Optional<Map<String, Object>> sealed = Optional.empty();

    protected JobCommand(Action<?> action) {
        this.action = action;
    }

    final Action<?> action() {
        return action;
    }

    /** Keeps the inputs that the caller gave, whatever is written to the fields later. */
    final void seal() {
        sealed = Optional.of(inputs());
    }

    @Override
    public final void run() {
        new Invocation<>(action, Optional.ofNullable(context)).run(sealed.orElseGet(this::inputs), module()::setOutput);
    }

    private CommandModule module() {
        return new CommandModule(new CommandInfo(getClass()), this);
    }

    private Map<String, Object> inputs() {
        CommandModule module = module();
        Map<String, Object> inputs = new HashMap<>();
        for (ModuleItem<?> input : module.getInfo().inputs()) {
            Object value = module.getInput(input.getName());
            if (value != null && input.getType() == Object.class) {
                inputs.put(input.getName(), value);
            }
        }
        return inputs;
    }
}
