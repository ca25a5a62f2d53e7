package org.flatcorr.cli.start;

import org.flatcorr.cli.Main;
import org.flatcorr.plugin.start.JavaCheck;

/** The standalone jar's main class: {@link Main}, if this Java can load it. */
public final class ShellStart {
    private ShellStart() {}

    public static void main(String[] args) {
        if (JavaCheck.isTooOld()) {
            System.err.println("flatcorr: " + JavaCheck.complaint() + " The Java that ran is in "
                    + System.getProperty("java.home") + ".");
            System.exit(1);
        }
        Main.main(args);
    }
}
