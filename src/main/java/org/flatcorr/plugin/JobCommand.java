package org.flatcorr.plugin;

import ij.ImagePlus;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flatcorr.plugin.dialog.Action;
import org.flatcorr.plugin.dialog.Argument;
import org.flatcorr.plugin.image.OpenImages;
import org.scijava.Context;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.command.CommandInfo;
import org.scijava.command.CommandModule;
import org.scijava.module.ModuleItem;
import org.scijava.plugin.Parameter;

/**
 * A SciJava command over a job. Its one output, {@code summary}, is the text that the shell prints.
 *
 * <p>SciJava hands a script's inputs only to fields, so each command lists its job's option keys as fields, and a test
 * keeps the list complete. The fields hold nothing else: no default, no help, and no type, because SciJava would turn
 * {@code abc} or {@code 2.7} into the integer 0. Macros and dialogs do not use them.
 */
public abstract class JobCommand implements Command {
    static final String MENU = "Plugins>FlatCorr>";

    @Parameter(required = false, persist = false)
    Object show, exit_on_error;

    @Parameter(type = ItemIO.OUTPUT, required = false)
    String summary;

    @Parameter
    Context context;

    private final Action<?> action;
    private final OpenImages images = new OpenImages();
    private Optional<List<Argument>> sealed = Optional.empty();

    JobCommand(Action<?> action) {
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
        summary = new Invocation<>(action, Optional.ofNullable(context), images)
                .run(sealed.orElseGet(this::inputs))
                .orElse(null);
    }

    private List<Argument> inputs() {
        CommandModule module = new CommandModule(new CommandInfo(getClass()), this);
        List<Argument> arguments = new ArrayList<>();
        for (ModuleItem<?> input : module.getInfo().inputs()) {
            Object value = module.getInput(input.getName());
            if (value != null && input.getType() == Object.class) {
                texts(value).forEach(text -> arguments.add(Argument.of(input.getName(), text)));
            }
        }
        return arguments;
    }

    private Stream<String> texts(Object value) {
        if (value instanceof Object[] array) {
            return Arrays.stream(array).flatMap(this::texts);
        }
        if (value instanceof Collection<?> collection) {
            return collection.stream().flatMap(this::texts);
        }
        return Stream.of(value instanceof ImagePlus image ? images.add(image) : String.valueOf(value));
    }
}
