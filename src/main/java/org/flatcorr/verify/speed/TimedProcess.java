package org.flatcorr.verify.speed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;

/**
 * A process that has run to its end.
 *
 * @param seconds its time by the clock
 * @param userSeconds its user CPU time; NaN where the system does not tell
 */
record TimedProcess(double seconds, double userSeconds) {
    private static final Path STAT = Path.of("/proc/self/stat");

    /** Where the user time of ended children stands in {@link #STAT}, after the name, in hundredths of a second. */
    private static final int CHILDREN_FIELD = 13;

    /** Runs FlatCorr's main class in a new Java with this heap, such as {@code 1g}, and no other flag. */
    static TimedProcess flatCorr(Class<?> main, String heap, List<String> arguments, Path log) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx" + heap,
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        command.addAll(arguments);
        return run(command, log);
    }

    /** Runs a command with its output in {@code log}; an {@link IOException} if it fails. */
    static TimedProcess run(List<String> command, Path log) throws IOException {
        double userBefore = childrenUserSeconds();
        long start = System.nanoTime();
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            if (process.waitFor() != 0) {
                List<String> lines = Files.readAllLines(log);
                throw new IOException(lines.isEmpty() ? command.get(0) + " failed" : lines.get(lines.size() - 1));
            }
        } catch (InterruptedException e) {
            process.destroy();
            Thread.currentThread().interrupt();
            throw new CancellationException("Cancelled");
        }
        return new TimedProcess((System.nanoTime() - start) / 1e9, childrenUserSeconds() - userBefore);
    }

    private static double childrenUserSeconds() throws IOException {
        if (!Files.isReadable(STAT)) {
            return Double.NaN;
        }
        String stat = Files.readString(STAT);
        return Long.parseLong(stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1)[CHILDREN_FIELD]) / 100.0;
    }
}
