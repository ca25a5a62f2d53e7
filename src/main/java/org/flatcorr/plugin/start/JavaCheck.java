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

    private static int release() {
        return release(System.getProperty("java.specification.version"));
    }

    /** Java 8 calls itself 1.8. */
    static int release(String specification) {
        return Integer.parseInt(specification.replaceFirst("^1\\.", ""));
    }
}
