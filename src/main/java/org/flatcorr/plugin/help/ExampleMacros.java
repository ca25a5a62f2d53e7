package org.flatcorr.plugin.help;

import ij.IJ;
import ij.plugin.PlugIn;
import ij.plugin.frame.Editor;
import java.awt.GraphicsEnvironment;
import org.flatcorr.base.InputException;
import org.flatcorr.job.Failure;
import org.flatcorr.plugin.dialog.Resource;

/** Runs the jar's copies of the files in {@code macros/} from the menu, and lets those files set an exit status. */
public final class ExampleMacros implements PlugIn {
    /** Runs a macro with no argument, so that it asks. With Shift held, it opens in the editor, as ImageJ's own do. */
    @Override
    public void run(String file) {
        String code = Resource.text(ExampleMacros.class, "/org/flatcorr/macros/" + file);
        if (IJ.shiftKeyDown() && isAttended()) {
            new Editor().create(file, code);
        } else {
            IJ.runMacro(code, "");
        }
    }

    /** For a macro's {@code call}: "true" if nobody is there to answer a dialog, else "false". */
    public static String unattended() {
        return Boolean.toString(!isAttended());
    }

    /** For a macro's {@code call}: prints why its argument is refused, and ends Java with the shell's status for that. */
    public static void refuse(String reason) {
        System.err.println("FlatCorr: " + reason);
        System.exit(Failure.of(new InputException(reason)).status());
    }

    private static boolean isAttended() {
        return IJ.getInstance() != null && !GraphicsEnvironment.isHeadless();
    }
}
