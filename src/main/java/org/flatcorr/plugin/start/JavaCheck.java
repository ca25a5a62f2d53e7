package org.flatcorr.plugin.start;

/** Whether this Java can load the rest of FlatCorr. */
public final class JavaCheck {
    private static final int NEEDED = 17;

    private JavaCheck() {}

    public static boolean isTooOld() {
        return release() < NEEDED;
    }

    public static String complaint() {
        return "FlatCorr needs Java " + NEEDED + " or later, and this is Java " + release() + ".";
    }

    /** Java 8 calls itself 1.8. */
    private static int release() {
        return Integer.parseInt(System.getProperty("java.specification.version").replaceFirst("^1\\.", ""));
    }
}
