package org.flatcorr.plugin;

import ij.IJ;
import ij.ImageJ;
import ij.Menus;
import java.awt.AWTEvent;
import java.awt.Dialog;
import java.awt.Toolkit;
import java.awt.event.WindowEvent;

/**
 * The main class of {@link ImageJIT}'s process, which has ImageJ on its class path and FlatCorr only in
 * {@code plugins/}. It runs macro files, each followed by its argument, and prints the Log after each.
 */
public final class MacroDriver {
    static final String NEXT = "#### ";
    private static final int DIALOG_OPENED = 70;

    private MacroDriver() {}

    public static void main(String[] macros) {
        Toolkit.getDefaultToolkit().addAWTEventListener(MacroDriver::refuseDialog, AWTEvent.WINDOW_EVENT_MASK);
        new ImageJ(ImageJ.EMBEDDED).exitWhenQuitting(true);
        for (Object label : Menus.getCommands().keySet()) {
            if (Menus.getCommands().get(label).toString().startsWith("org.flatcorr.")) {
                System.out.println(label);
            }
        }
        for (int i = 0; i < macros.length; i += 2) {
            IJ.log("\\Clear");
            IJ.runMacroFile(macros[i], macros[i + 1]);
            System.out.println(NEXT + macros[i] + "\n" + IJ.getLog());
        }
        System.exit(0);
    }

    /** A dialog would wait for ever. */
    private static void refuseDialog(AWTEvent event) {
        if (event.getID() == WindowEvent.WINDOW_OPENED && event.getSource() instanceof Dialog dialog) {
            System.out.println("A dialog opened: " + dialog.getTitle() + "\n" + IJ.getLog());
            Runtime.getRuntime().halt(DIALOG_OPENED);
        }
    }
}
