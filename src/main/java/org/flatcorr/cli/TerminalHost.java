package org.flatcorr.cli;

import java.io.PrintWriter;
import org.flatcorr.job.Host;

/** Progress and warnings on standard error: a line for each stage, and for each tenth of a slow one. */
final class TerminalHost implements Host {
    private static final long QUIET_NANOS = 1_000_000_000L;

    private final PrintWriter err;
    private String stage = "";
    private int tenths;
    private long lastLine;

    TerminalHost(PrintWriter err) {
        this.err = err;
    }

    @Override
    public synchronized void report(String newStage, double fraction) {
        long now = System.nanoTime();
        int newTenths = (int) (10 * fraction);
        if (!newStage.equals(stage)) {
            err.println(newStage);
        } else if (newTenths > tenths && now - lastLine > QUIET_NANOS) {
            err.println(newStage + ": " + Math.round(100 * fraction) + "%");
        } else {
            return;
        }
        err.flush();
        stage = newStage;
        tenths = newTenths;
        lastLine = now;
    }

    @Override
    public synchronized void warn(String message) {
        err.println("Warning: " + message);
        err.flush();
    }
}
