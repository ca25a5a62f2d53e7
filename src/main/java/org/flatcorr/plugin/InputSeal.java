package org.flatcorr.plugin;

import org.scijava.Priority;
import org.scijava.module.Module;
import org.scijava.module.process.AbstractPreprocessorPlugin;
import org.scijava.module.process.PreprocessorPlugin;
import org.scijava.plugin.Plugin;

/**
 * Runs before Fiji's preprocessors, and keeps them from giving our commands loosely parsed macro options, remembered
 * values or a dialog. It leaves other commands alone.
 */
@Plugin(type = PreprocessorPlugin.class, priority = Priority.EXTREMELY_HIGH)
public final class InputSeal extends AbstractPreprocessorPlugin {
    @Override
    public void process(Module module) {
        if (module.getDelegateObject() instanceof JobCommand command) {
            command.seal();
            module.getInfo().inputs().forEach(input -> module.resolveInput(input.getName()));
            module.getInfo().outputs().forEach(output -> module.resolveOutput(output.getName()));
        }
    }
}
