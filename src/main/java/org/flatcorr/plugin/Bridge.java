package org.flatcorr.plugin;

import ij.IJ;
import ij.plugin.PlugIn;
import java.util.Map;
import java.util.Optional;
import org.flatcorr.plugin.run.Invocation;

/** Runs a command from {@code plugins.config}, in an ImageJ that has no SciJava context. */
public final class Bridge implements PlugIn {
    /**
     * Runs one command.
     *
     * @param name the command's class, from this package on: {@code Demo}, or {@code lab.Name} in a package below
     */
    @Override
    public void run(String name) {
        JobCommand command;
        try {
            command = Class.forName(Bridge.class.getPackageName() + "." + name)
                    .asSubclass(JobCommand.class)
                    .getConstructor()
                    .newInstance();
        } catch (NoClassDefFoundError e) {
            IJ.error(
                    "FlatCorr",
                    "FlatCorr_.jar needs Fiji's libraries (" + e.getMessage() + " is missing).\n"
                            + "In plain ImageJ, put FlatCorr_standalone.jar in its place.");
            return;
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("plugins.config names no command: " + name, e);
        }
        new Invocation<>(command.action(), Optional.empty()).run(Map.of(), (output, value) -> {});
    }
}
