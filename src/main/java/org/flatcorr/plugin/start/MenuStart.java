package org.flatcorr.plugin.start;

import ij.IJ;
import ij.Macro;
import ij.macro.Interpreter;
import ij.plugin.PlugIn;

/** What every entry of {@code plugins.config} runs. It starts the entry's own plugin, if this Java can load it. */
public final class MenuStart implements PlugIn {
    /**
     * Runs one entry.
     *
     * @param entry a plugin's class below {@code org.flatcorr.plugin} and its argument, such as {@code Bridge:Demo}
     */
    @Override
    public void run(String entry) {
        if (JavaCheck.isTooOld()) {
            refuse();
            return;
        }
        String[] classAndArgument = entry.split(":", 2);
        PlugIn plugin;
        try {
            plugin = Class.forName("org.flatcorr.plugin." + classAndArgument[0])
                    .asSubclass(PlugIn.class)
                    .getConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("plugins.config names no plugin: " + entry, e);
        }
        plugin.run(classAndArgument[1]);
    }

    private static void refuse() {
        String message = JavaCheck.complaint()
                + "\nUse Fiji \"Latest\" in place of Fiji \"Stable\", or start ImageJ with a newer Java.";
        String options = Macro.getOptions();
        if (options != null && options.matches("(?s)(.*\\s)?exit_on_error(=true)?(\\s.*)?")) {
            System.err.println(message);
            System.exit(1);
        }
        Interpreter macro = Interpreter.getInstance();
        if (macro == null) {
            IJ.error("FlatCorr", message);
        } else {
            // A dialog would make an unattended macro wait.
            IJ.log(message);
            macro.abort((String) null);
        }
    }
}
